package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ExamplesTest {
  private static final Path EXAMPLES = Needs.PROJECT.resolve("examples");

  @TempDir Path scratch;

  @Test
  @Tag("system")
  void theFloodEmulatorMatchesTheFormula() throws IOException {
    Path dir = scratch.resolve("flood.sonde");
    Cli run = sonde("run", EXAMPLES.resolve("flood/study.conf"), "--dir", dir).expect(0);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("60/60 runs", "flood is done", "predict")
        .doesNotContain("\r", "\033");
    assertThat(dir.resolve("sonde.log")).content().contains("Run 60 succeeded");

    JsonNode status = sonde("status", dir, "--json").json();
    assertThat(status.at("/state").asText()).isEqualTo("done");
    assertThat(status.at("/runs/succeeded").asInt()).isEqualTo(60);
    assertThat(status.at("/outputs/1/q2").asDouble()).isGreaterThan(0.99);

    Table table = sonde("predict", dir, EXAMPLES.resolve("flood/points.csv")).table(scratch);
    for (int i = 0; i < table.rowCount(); i++) {
      double bed = table.numbers("bed")[i];
      double flow = table.numbers("flow")[i];
      double depth =
          Math.pow(
              flow / (table.numbers("strickler")[i] * 300 * Math.sqrt((55 - bed) / 5000)), 0.6);
      assertThat(table.numbers("level_mean")[i]).isCloseTo(bed + depth, within(0.05));
      assertThat(table.numbers("velocity_mean")[i]).isCloseTo(flow / (300 * depth), within(0.02));
    }
  }

  @Test
  @Tag("system")
  void theAmplifierEmulatorMatchesNgspiceAndSmallSignalTheory() throws IOException {
    Needs.program("ngspice");
    Path study = EXAMPLES.resolve("amplifier/study.conf");
    Path dir = scratch.resolve("amplifier.sonde");
    sonde("run", study, "--dir", dir).expect(0);
    assertThat(sonde("status", dir, "--json").json().at("/runs/succeeded").asInt()).isEqualTo(50);

    double[] direct =
        sonde("check", study, "--try")
            .expect(0)
            .out()
            .lines()
            .mapToDouble(line -> Double.parseDouble(line.replaceAll(".* ", "")))
            .toArray();
    Path medians =
        Files.writeString(
            scratch.resolve("medians.csv"),
            "collector,emitter,source,load\n4400,54.77226,500,31.62278e-12\n");
    Table predicted = sonde("predict", dir, medians).table(scratch);
    assertThat(predicted.numbers("gain_mean")[0]).isCloseTo(direct[0], within(0.1));
    assertThat(predicted.numbers("bandwidth_mean")[0]).isCloseTo(direct[1], withinPercentage(5));
    // Rc / (Re + re), with re = 26 mV / 1 mA; the source and Early effect take under a decibel.
    assertThat(direct[0]).isCloseTo(20 * Math.log10(4400 / (54.8 + 26)), within(1.2));
  }

  @Test
  @Tag("system")
  void theLoopByHandTellsEachSpringsStiffnessUntilTheBudgetIsSpent() throws Exception {
    Path log = scratch.resolve("loop.txt");
    Process loop =
        Cli.command(List.of(EXAMPLES.resolve("by-hand/loop.sh").toString()))
            .directory(scratch.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(loop.waitFor()).as(Files.readString(log)).isZero();

    Path dir = scratch.resolve("spring.sonde");
    assertThat(sonde("status", dir, "--json").json().at("/state").asText()).isEqualTo("done");
    Table runs = sonde("export", dir, "runs").table(scratch);
    assertThat(runs.rowCount()).isEqualTo(20);
    assertThat(runs.numbers("shear")).containsOnly(44, 79);
    for (int i = 0; i < runs.rowCount(); i++) {
      double coils = runs.numbers("coils")[i];
      double modulus = 1000 * runs.numbers("shear")[i];
      assertThat(coils).isEqualTo(Math.rint(coils));
      assertThat(runs.numbers("stiffness")[i])
          .isCloseTo(
              modulus * Math.pow(runs.numbers("wire")[i], 4) / (8 * Math.pow(25, 3) * coils),
              withinPercentage(1e-6));
    }
  }

  @Test
  void theLoopByHandFailsWhenAskDoes() throws Exception {
    String failingAsk = "[ \"$1\" != ask ] || exit 3";
    Process loop =
        new ProcessBuilder(
                EXAMPLES.resolve("by-hand/loop.sh").toString(), "sh", "-c", failingAsk, "sonde")
            .directory(scratch.toFile())
            .start();
    assertThat(loop.waitFor()).isEqualTo(3);
  }

  @Test
  @Tag("system")
  void whatInitWritesRunsAsItIsAndShowsABarOnATerminal() {
    Path folder = scratch.resolve("my study [é]");
    sonde("init", folder).expect(0);
    assertThat(sonde("init", folder).expect(2).err()).contains("exists already");
    assertThat(sonde("check", folder.resolve("study.conf"), "--try").expect(0).out())
        .contains("deflection = ", "stress = ");

    String screen =
        Cli.onTerminal(80, "run", folder.resolve("study.conf"), "--dir", folder.resolve("out"))
            .expect(0)
            .err();
    assertThat(screen)
        .containsPattern("\r\033\\[K█+░+ \\d+/30 runs, \\d/2 slots, Q² 0\\.\\d+, .* left")
        .contains("30 runs succeeded");
  }
}
