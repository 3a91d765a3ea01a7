package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlotTest {
  @TempDir Path scratch;

  @Test
  void everyChartIsAFileInWhichNamesStayText() throws Exception {
    String name = "../<b>&'";
    Path runs =
        Files.writeString(
            scratch.resolve("runs.csv"),
            IntStream.range(0, 12)
                .mapToObj(
                    i ->
                        "%s,%s,%s"
                            .formatted(
                                i / 11.0, i % 2 == 0 ? "tin" : "iron", Math.sin(i / 4.0) + i % 2))
                .collect(Collectors.joining("\n", name + ",metal,y\n", "\n")));
    Path dir = scratch.resolve("fit");
    Cli.sonde(
            "fit", runs, "--dir", dir, "--inputs", name + ",metal", "--set=emulator.inference=map")
        .expect(0);

    Map<String, List<String>> charts = Plots.of(dir, scratch.resolve("plots"));

    assertThat(charts)
        .containsOnlyKeys(
            "runs-points.svg",
            "y-leave-one-out.svg",
            "y-learning.svg",
            "y-distribution.svg",
            "y-sobol.svg",
            "y-shapley.svg",
            "y-along-b.svg",
            "y-along-metal.svg",
            "y-surface.svg",
            "y-surface-sd.svg");
    assertThat(charts.get("y-surface.svg"))
        .contains("Predicted y over " + name + " and metal", "From 12 runs.", "tin", "iron", name);
    assertThat(Cli.sonde("plot", dir, "--out", runs).expect(2).err()).contains("is a file");
  }
}
