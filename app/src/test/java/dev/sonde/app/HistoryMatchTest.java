package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class HistoryMatchTest {
  private static final Path EPIDEMIC = Needs.PROJECT.resolve("examples/epidemic");

  @TempDir Path scratch;

  @Test
  @Tag("system")
  void theEpidemicKeepsTheRunsThatHmerFoundAcceptable() throws IOException {
    Path waves = Needs.shared("data/sir-waves/wave3.csv");
    Path dir = scratch.resolve("epidemic");

    assertThat(
            Cli.run(EPIDEMIC.resolve("study.conf"), dir, "emulator.inference=map", "goal.batch=3")
                .expect(0)
                .err())
        .contains("Not ruled out yet (NROY): 0.", "Each target alone rules out");

    assertThat(fraction(dir)).isBetween(0.0026, 0.004);
    assertThat(Arrays.stream(sonde("predict", dir, waves).table(scratch).numbers("nroy")).sum())
        .isGreaterThanOrEqualTo(87);
    Table sample = sonde("export", dir, "nroy").table(scratch);
    assertThat(sample.columns()).containsExactly("asi", "air", "asr", "implausibility");
    assertThat(sonde("predict", dir, sample.file()).table(scratch).numbers("implausibility"))
        .containsExactly(sample.numbers("implausibility"), within(1e-3));
    double[] fractions = sonde("export", dir, "fractions").table(scratch).numbers("fraction");
    assertThat(fractions[0]).isGreaterThan(2 * fractions[fractions.length - 1]);
    assertThat(sonde("export", dir, "pairs").table(scratch).rowCount()).isEqualTo(3 * 15 * 15);
    assertThat(sonde("export", dir, "best").table(scratch).numbers("implausibility"))
        .isSorted()
        .hasSize(36);
    assertThat(sonde("export", dir, "ranges").table(scratch).numbers("share")[0])
        .isBetween(0.1, 0.15);
  }

  @Test
  @Tag("system")
  void eachClassicWaveLiesInsideTheSpaceThatTheLastOneLeft() throws Exception {
    Path dir = scratch.resolve("waves");
    Path study = EPIDEMIC.resolve("waves.conf");
    Cli.run(study, dir, "emulator.inference=map", "budget.runs=30").expect(0);
    Path first = scratch.resolve("first");
    assertThat(new ProcessBuilder("cp", "-R", "" + dir, "" + first).start().waitFor()).isZero();

    Cli.run(study, dir, "emulator.inference=map", "budget.runs=60").expect(0);

    double[] left =
        sonde("predict", first, sonde("export", dir, "runs").table(scratch).file())
            .table(scratch)
            .numbers("nroy");
    assertThat(Arrays.copyOfRange(left, 30, 60)).containsOnly(1);
    assertThat(fraction(dir)).isBetween(0.0025, fraction(first));
  }

  @Test
  @Tag("system")
  void famousLeavesAboutAnEighthOfItsSpace() throws IOException {
    Table observed = Table.read(Needs.shared("data/famous-forest/observations.csv"));
    String targets =
        observed.columns().stream()
            .map(name -> "{output=%s,value=%s,sd=0.05}".formatted(name, observed.numbers(name)[0]))
            .collect(Collectors.joining(",", "goal.targets=[", "]"));
    Path dir = scratch.resolve("forest");

    sonde(
            "fit",
            Needs.shared("data/famous-forest/runs.csv"),
            "--dir",
            dir,
            "--output",
            String.join(",", observed.columns()),
            "--set",
            "goal.type=history-match",
            "--set",
            "emulator.inference=map",
            "--set",
            targets)
        .expect(0);

    assertThat(fraction(dir)).isBetween(0.06, 0.2);
  }

  @Test
  @Tag("system")
  void lmdzFirstWaveKeepsTheSecondsGoodRunsAndAskGivesTheNextWave() throws IOException {
    Path dir = scratch.resolve("lmdz");
    Cli.run(lmdz("lmdz-waves"), dir).expect(0);

    assertThat(fraction(dir)).isBetween(0.02, 0.2);
    Table second = Table.read(Needs.shared("data/lmdz-waves/wave2.csv"));
    double[] nroy = sonde("predict", dir, second.file()).table(scratch).numbers("nroy");
    double[] metric = second.numbers("metric");
    assertThat(
            IntStream.range(0, 80)
                .filter(i -> Math.abs(metric[i] - 305.406265) <= 3 * 0.0179147)
                .mapToDouble(i -> nroy[i])
                .average()
                .orElseThrow())
        .isGreaterThanOrEqualTo(0.95);
    Table next = sonde("ask", dir, "--count", 10).table(scratch);
    assertThat(next.numbers("run")).startsWith(81).hasSize(10);
    assertThat(
            Arrays.stream(
                    sonde("predict", dir, next.file()).table(scratch).numbers("implausibility"))
                .filter(value -> value < 4)
                .count())
        .isGreaterThanOrEqualTo(9);
  }

  @Test
  @Tag("system")
  void aTargetThatNoRunMeetsIsNamed() throws IOException {
    assertThat(
            Cli.run(lmdz("lmdz-qv500"), scratch.resolve("qv500"), "emulator.inference=map")
                .expect(0)
                .err())
        .contains("No run meets the target for qv500: every run is below it");
  }

  @Test
  @Tag("system")
  void anEmptySpaceIsAResultWhoseAdviceWorksAndWhoseTargetsOutliveTheirTable() throws IOException {
    Files.writeString(
        scratch.resolve("runs.csv"),
        "x,a,b\n"
            + IntStream.rangeClosed(0, 10)
                .mapToObj(i -> i / 10.0 + "," + i / 10.0 + "," + i / 5.0)
                .collect(Collectors.joining("\n")));
    Path targets =
        Files.writeString(
            scratch.resolve("targets.csv"),
            "Output;Value;SD;Note\r\nA;0,4;0,01;gauge\r\nb;1,2;0,02;\r\n");
    Path study =
        Files.writeString(
            scratch.resolve("study.conf"),
            """
        name = clash, inputs = [{ name = x, range = [0, 1] }], outputs = [{ name = a }, { name = b }]
        goal { type = history-match, targets = targets.csv }, budget.runs = 0, data.runs = runs.csv
        """);
    Path dir = scratch.resolve("clash");

    assertThat(Cli.run(study, dir).expect(0).err())
        .contains(
            "NROY space is empty",
            "implausibility is 10",
            "each can be met alone",
            "0.033",
            "0.065");
    Files.delete(targets);
    Files.writeString(dir.resolve("answer.jsonl"), "torn");
    assertThat(sonde("export", dir, "nroy").expect(0).out()).isEqualTo("x,implausibility\n");
    assertThat(sonde("ask", dir, "--count", 2).table(scratch).numbers("x"))
        .containsExactly(new double[] {0.5, 0.5}, within(0.2));

    Files.writeString(targets, "output,value,sd,discrepancy\na,0.4,0.01,0.033\nb,1.2,0.02,0.065\n");
    Cli.run(study, dir).expect(0);
    assertThat(fraction(dir)).isPositive();

    Files.writeString(targets, "output,value,sd,lower,upper\nc,1,1,,\na,1,,0,2\nb,1,0,,\n");
    assertThat(Cli.run(study, dir).expect(2).err())
        .contains(
            "targets.csv:2, that is not an output",
            "targets.csv:3, that has both",
            "targets.csv:4, that needs an sd");
    Files.writeString(targets, "output,value,sd,discrepency\na,1,1,1\n");
    assertThat(Cli.run(study, dir).expect(2).err()).contains("did you mean discrepancy?");
  }

  @Test
  void pairsShowEachWholeNumberByItself() throws IOException {
    Files.writeString(
        scratch.resolve("runs.csv"),
        IntStream.range(0, 16)
            .mapToObj(i -> (1 + i % 8) + "," + i / 15.0 + "," + (1 + i % 8 + i / 15.0))
            .collect(Collectors.joining("\n", "n,x,sum\n", "")));
    Path study =
        Files.writeString(
            scratch.resolve("study.conf"),
            """
        name = whole, inputs = [{ name = n, range = [1, 8], type = integer }, { name = x, range = [0, 1] }]
        outputs = [{ name = sum }], emulator { trend = linear, inference = map, transform = none, warp = none }
        goal { type = history-match, targets = [{ output = sum, lower = 2.6, upper = 5.4 }] }
        budget.runs = 0, data.runs = runs.csv
        """);
    Path dir = scratch.resolve("whole");
    Cli.run(study, dir).expect(0);

    Table pairs = sonde("export", dir, "pairs").table(scratch);

    double[] n = pairs.numbers("x_value");
    double[] x = pairs.numbers("y_value");
    assertThat(Arrays.stream(n).distinct()).containsExactly(1d, 2d, 3d, 4d, 5d, 6d, 7d, 8d);
    for (int i = 0; i < n.length; i++) {
      // The interval ends at the edges of bins, so each is left or ruled out as a whole.
      boolean left = Math.abs(n[i] + x[i] - 4) < 1.4;
      assertThat(pairs.numbers("depth")[i]).isCloseTo(left ? 1 : 0, within(left ? 0.2 : 0.02));
    }
  }

  @Test
  @Tag("system")
  void aMapAloneLeadsTheRunsToItsInputs() throws IOException {
    Files.writeString(
        scratch.resolve("seen.txt"),
        IntStream.range(0, 20)
            .mapToObj(c -> "" + (0.3 * Math.sin(c / 3.0) + 0.7 * c / 10))
            .collect(Collectors.joining("\n")));
    Path study =
        Files.writeString(
            scratch.resolve("study.conf"),
            """
        name = map, inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }]
        outputs = [{ name = f, field = true, file = f.txt }]
        simulator.command = [awk, "-v", "a={a}", "-v", "b={b}", "BEGIN { for (c = 0; c < 20; c++) print a * sin(c / 3) + b * c / 10 > \\"f.txt\\" }"]
        goal { type = history-match, targets = [{ output = f, file = seen.txt, sd = 0.02 }], batch = 4 }
        budget.runs = 12
        """);
    Path dir = scratch.resolve("map");

    Cli.run(study, dir).expect(0);

    Table ranges = sonde("export", dir, "ranges").table(scratch);
    assertThat(ranges.numbers("lower")).containsExactly(new double[] {0.28, 0.685}, within(0.012));
    assertThat(ranges.numbers("upper")).containsExactly(new double[] {0.32, 0.715}, within(0.012));

    // How the space shrank cannot be drawn again, so it must not be lost with the cached answer.
    double[] history = sonde("export", dir, "fractions").table(scratch).numbers("runs");
    assertThat(history).containsExactly(4, 8, 12);
    Files.delete(dir.resolve("answer.jsonl"));
    assertThat(sonde("export", dir, "fractions").table(scratch).numbers("runs"))
        .containsExactly(history);
  }

  private Path lmdz(String set) throws IOException {
    Path runs = Needs.shared("data/" + set + "/wave1.csv");
    List<String> columns = Table.read(runs).columns();
    return Files.writeString(
        scratch.resolve("lmdz.conf"),
        """
        name = lmdz, inputs = [%s], outputs = [{ name = %s }]
        goal { type = history-match, targets = "%s" }, budget.runs = 0, data.runs = "%s"
        """
            .formatted(
                columns.stream()
                    .limit(columns.size() - 1L)
                    .map("{ name = %s, range = [-1, 1] }"::formatted)
                    .collect(Collectors.joining(",")),
                columns.get(columns.size() - 1),
                runs.resolveSibling("targets.csv"),
                runs));
  }

  private static double fraction(Path dir) throws IOException {
    return sonde("status", dir, "--json").json().at("/nroy_fraction").asDouble();
  }
}
