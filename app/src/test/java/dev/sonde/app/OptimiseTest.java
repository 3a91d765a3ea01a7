package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class OptimiseTest {
  /**
   * A beam of mass ρbh, stress 1 / bh² and stiffness Ebh³. The lightest that meets both limits is
   * of alloy, as narrow as allowed, and has h = 5, where its stress is 0.04.
   */
  private static final String STUDY =
      """
      name = beam
      inputs = [{ name = b, range = [1, 4] }, { name = h, range = [1, 10] }, { name = metal, levels = [steel, alloy] }]
      outputs = [{ name = price }, { name = stress }, { name = mass }, { name = stiffness }]
      simulator.command = [awk, "BEGIN { OFMT = \\"%.12g\\"; b = ARGV[1]; h = ARGV[2]; s = ARGV[3] == \\"steel\\"; print \\"price\\", s ? b : 3 * b; print \\"mass\\", (s ? 8 : 3) * b * h; print \\"stress\\", 1 / b / h / h; print \\"stiffness\\", (s ? 3 : 1) * b * h ^ 3 }", "{b}", "{h}", "{metal}"]
      emulator.inference = map
      budget { runs = 28, initial = 12 }
      goal {
        type = optimise, minimise = mass, batch = 4
        constraints = [{ output = stiffness, lower = 60 }, { output = stress, upper = 0.04 }]
      }
      """;

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("out");
  }

  private Path study() throws IOException {
    return Files.writeString(scratch.resolve("study.conf"), STUDY);
  }

  @Test
  @Tag("system")
  void theLightestFeasibleBeamIsFoundAcrossARestartAndOutlivesItsCache() throws IOException {
    Cli.run(study(), dir(), "budget.runs=16").expect(0);

    assertThat(Cli.run(study(), dir()).expect(0).err())
        .contains("The best feasible run is", "Binding: stress ≤ 0.04.", "may gain more: b.");

    Files.delete(dir().resolve("answer.jsonl"));
    Table best = sonde("export", dir(), "best").table(scratch);
    assertThat(best.columns())
        .containsExactly(
            "run", "b", "h", "metal", "price", "stress", "mass", "stiffness", "feasible");
    assertThat(best.rowCount()).isEqualTo(28);
    assertThat(best.text(0, "metal")).isEqualTo("alloy");
    assertThat(best.numbers("mass")[0]).isBetween(15.0, 15.05);
    for (int row = 0; row < best.rowCount(); row++) {
      boolean feasible =
          best.numbers("stress")[row] <= 0.04 && best.numbers("stiffness")[row] >= 60;
      assertThat(best.numbers("feasible")[row]).isEqualTo(feasible ? 1 : 0);
    }
    Cli.run(study(), dir()).expect(0);
    JsonNode status = sonde("status", dir(), "--json").json();
    assertThat(status.at("/best/mass").asDouble()).isEqualTo(best.numbers("mass")[0]);
    assertThat(status.at("/best/metal").asText()).isEqualTo("alloy");
  }

  @Test
  @Tag("system")
  void aChangedConstraintThatNothingMeetsIsNamedAndNoRunIsTheBest() throws IOException {
    Cli.run(study(), dir(), "budget.runs=16").expect(0);

    String limits =
        "[{ output = stress, upper = 0.04 }, { output = mass, upper = 10 }, { output = price, upper = 11 }]";
    assertThat(
            Cli.run(study(), dir(), "budget.runs=20", "goal.constraints=" + limits).expect(0).err())
        .contains("the least violation", "no design with stress ≤ 0.04 and mass ≤ 10 together");

    assertThat(sonde("status", dir(), "--json").json().get("best").isNull()).isTrue();
    assertThat(sonde("export", dir(), "best").table(scratch).numbers("feasible")).containsOnly(0);
    assertThat(sonde("export", dir(), "front").expect(0).out().lines()).hasSize(1);
  }

  @Test
  @Tag("system")
  void aFrontTradesOneObjectiveForAnother() throws IOException {
    Cli.run(study(), dir(), "goal.type=optimize", "goal.maximize=stiffness").expect(0);

    Table front = sonde("export", dir(), "front").table(scratch);

    assertThat(front.rowCount()).isGreaterThan(8);
    assertThat(front.numbers("mass")).isSorted();
    assertThat(front.numbers("stiffness")).isSorted();
    assertThat(front.numbers("feasible")).containsOnly(1);
  }

  @Test
  @Tag("system")
  void theStudyStopsOnceLittleIsLeftToGain() throws IOException {
    assertThat(Cli.run(study(), dir(), "budget.runs=100", "goal.target-gain=0.1").expect(0).err())
        .contains("is done: no more than 0.1 is likely to be gained");

    JsonNode status = sonde("status", dir(), "--json").json();
    assertThat(status.at("/runs/succeeded").asInt()).isLessThan(60);
    assertThat(status.at("/best/mass").asDouble()).isBetween(15.0, 15.1);
  }

  @Test
  @Tag("system")
  void onlyRunsOnTheFineMeshCanBeTheBest() throws IOException {
    Path study =
        Files.writeString(
            scratch.resolve("mesh.conf"),
            """
            name = mesh
            inputs = [{ name = x, range = [0, 1] }, { name = y, range = [0, 1] }, { name = mesh, levels = [coarse, fine], fidelity = true, costs = [1, 10] }]
            outputs = [{ name = lift }]
            simulator.command = [awk, "BEGIN { x = ARGV[1]; y = ARGV[2]; print \\"lift\\", sin(3 * x) * cos(2 * y - 1) + (ARGV[3] == \\"coarse\\" ? 0.5 + 0.3 * x : 0) }", "{x}", "{y}", "{mesh}"]
            emulator.inference = map
            budget { runs = 40, cost = 120 }
            goal { type = optimise, maximise = lift, batch = 2 }
            """);

    Cli.run(study, dir()).expect(0);

    Table best = sonde("export", dir(), "best").table(scratch);
    assertThat(best.numbers("lift")[0]).isBetween(0.999, 1.0);
    assertThat(sonde("export", dir(), "best").out()).doesNotContain("coarse");
    assertThat(sonde("export", dir(), "runs").out()).contains("coarse");
  }

  @Test
  @Tag("system")
  void theAmplifierIsSizedForItsGainAndBandwidth() throws IOException {
    Needs.program("ngspice");

    Cli.run(Needs.PROJECT.resolve("examples/amplifier/sizing.conf"), dir(), "goal.batch=2")
        .expect(0);

    JsonNode best = sonde("status", dir(), "--json").json().get("best");
    assertThat(best.get("gain").asDouble()).isGreaterThanOrEqualTo(30);
    assertThat(best.get("bandwidth").asDouble()).isGreaterThanOrEqualTo(2.5);
    // A direct search on ngspice itself finds 3.639 mW.
    assertThat(best.get("power").asDouble()).isCloseTo(3.639, withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goal.minimise=null | goal.minimise is missing
          goal.minimise=[] | one to three outputs
          goal.minimise=mas | did you mean mass?
          goal.minimise=h | which is an input
          goal.maximise=mass | an objective already
          goal.minimise=[mass, price, stress, stiffness] | more than 3 objectives
          goal.constraints=[{ output = stress }] | no limit
          goal.constraints=[{ output = stress, lower = 2 }, { output = stress, upper = 1 }] | swap them
          goal.constraints=[{ output = stress, lower = 2, upper = 2 }] | give a tolerance
          goal.constraints=[{ output = stress, uper = 2 }] | did you mean upper?
          goal.target-gain=0 | a gain above 0
          """)
  void aFaultyKeyIsNamed(String key, String message) throws IOException {
    assertThat(sonde("check", study(), "--set", key).expect(2).err()).contains(message);
  }

  @Test
  void checkSaysWhatIsSought() throws IOException {
    Cli check = sonde("check", study()).expect(0);

    assertThat(check.out() + check.err())
        .contains("It minimises mass, with stiffness ≥ 60 and stress ≤ 0.04.");
  }
}
