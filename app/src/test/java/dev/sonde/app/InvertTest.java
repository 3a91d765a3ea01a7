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
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class InvertTest {
  /** y = 2x + d, so the cases below have x = 0.4, 0.5, 0.6, 0.45, 0.55 and 0.5. */
  private static final String STUDY =
      """
      name = line
      inputs = [{ name = x, range = [0, 1] }, { name = d, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator { command = [awk, "-v", "x={x}", "-v", "d={d}", "BEGIN { print \\"y\\", 2 * x + d }"], slots = 2 }
      goal { type = invert, observations = seen.csv, noise.y = 0.01, prior = [{ input = x, mean = 0.5, sd = 0.1 }] }
      emulator.inference = map
      budget.runs = 10
      """;

  private static final String SEEN = "d,y\n0.1,0.9\n0.5,1.5\n0.9,2.1\n0.3,1.2\n0.2,1.3\n0.7,1.7\n";

  /**
   * A live study is not repeatable, so its Monte Carlo error must lie far inside a test's
   * tolerance. With these draws it is about 1.1% of a posterior sd, against 2.7% by default.
   */
  private static final String MANY_DRAWS = "goal.effective-draws=6000";

  @TempDir Path scratch;
  private Path dir;

  @BeforeEach
  void writeStudy() throws IOException {
    dir = scratch.resolve("line.sonde");
    Files.writeString(scratch.resolve("study.conf"), STUDY);
    Files.writeString(scratch.resolve("seen.csv"), SEEN);
  }

  @Test
  @Tag("system")
  void theAnswerIsTheConjugatePosteriorAndOutlivesItsTableAndItsCache() throws IOException {
    assertThat(run(MANY_DRAWS).expect(0).err())
        .contains("mean_x", "6 of 6 measurements")
        .doesNotContain("Warning");
    String draws = sonde("export", dir, "draws").expect(0).out();
    assertThat(draws).startsWith("chain,draw,mean_x,sd_x\n1,1,");
    assertThat(run(MANY_DRAWS).expect(0).err()).doesNotContain("now for the answer");
    assertThat(sonde("export", dir, "draws").out()).isEqualTo(draws);
    JsonNode status = sonde("status", dir, "--json").json();
    assertThat(status.at("/rhat").asDouble()).isBetween(0.99, 1.01);
    assertThat(status.at("/ess").asDouble()).isGreaterThanOrEqualTo(6000);
    assertThat(export("unobserved").numbers("mean"))
        .containsExactly(new double[] {0.4, 0.5, 0.6, 0.45, 0.55, 0.5}, within(0.003));
    assertThat(export("check").numbers("mean"))
        .containsExactly(new double[] {1.1, 1.5, 1.9, 1.3, 1.2, 1.7}, within(0.04));
    assertThat(Arrays.stream(export("predictive").numbers("x")).average().orElseThrow())
        .isCloseTo(0.5, within(0.01));

    Files.delete(scratch.resolve("seen.csv"));
    Files.writeString(dir.resolve("answer.jsonl"), "torn");
    Table summary = export("summary");

    // Λ = 0.02 + 0.025 and ν = 4 + 6, so E C = Λ/8, and the mean's variance is that over 7.
    assertThat(summary.numbers("mean")[0]).isCloseTo(0.5, within(0.003));
    assertThat(summary.numbers("sd")[0]).isCloseTo(Math.sqrt(0.045 / 8 / 7), withinPercentage(8));
  }

  @Test
  @Tag("system")
  void anObservationOutOfReachIsNamedAndLeavesTheAnswerAlone() throws IOException {
    Files.writeString(scratch.resolve("seen.csv"), SEEN + "0.5,15\n");

    assertThat(run(MANY_DRAWS).expect(0).err())
        .contains("No input in range can produce the observations on line 8");

    assertThat(export("summary").numbers("mean")[0]).isCloseTo(0.5, within(0.003));
    assertThat(export("check").numbers("used")).containsExactly(1, 1, 1, 1, 1, 1, 0);
    assertThat(sonde("export", dir, "draws").err()).contains("line 8");

    Files.writeString(scratch.resolve("seen.csv"), "d,y\n0.5,150\n0.1,90\n");
    assertThat(run().expect(0).err()).contains("Changed: the observations", "only the prior");
    assertThat(sonde("status", dir, "--json").json().at("/converged").asBoolean()).isFalse();
  }

  @Test
  @Tag("system")
  void aContradictedPriorAndAPressedRangeAreNamed() {
    assertThat(run("goal.prior=[{input=x,mean=0.1,sd=0.02}]").expect(0).err())
        .contains("The prior contradicts the data: it centres x on 0.1");
    assertThat(run("inputs.x.range=[0,0.605]").expect(0).err())
        .contains("presses on the range of x", "above 0.605")
        .doesNotContain("contradicts");
  }

  @Test
  void theStudyStopsOnceTheEmulatorNoLongerMovesThePosterior() throws IOException {
    assertThat(run("goal.target-shift=0.05", "budget.runs=100").expect(0).err())
        .contains("is done: the emulator's error moves no parameter by more than 0.05");

    JsonNode status = sonde("status", dir, "--json").json();
    assertThat(status.at("/runs/succeeded").asInt()).isBetween(12, 25);
    assertThat(status.at("/shift").asDouble()).isLessThan(0.05);
  }

  @Test
  @Tag("system")
  void observationsWhereRunsFailAreNamedAndTooFewRunsAreNoAnswer() throws IOException {
    Files.writeString(
        scratch.resolve("study.conf"), STUDY.replace("BEGIN {", "BEGIN { if (x > 0.7) exit 3;"));
    Files.writeString(scratch.resolve("seen.csv"), SEEN + "0.2,2\n");

    assertThat(run("budget.runs=1").expect(0).err())
        .contains("this is no answer")
        .doesNotContain("moves no parameter");
    assertThat(run("budget.runs=20", "budget.initial=16").expect(0).err())
        .contains("line 8 are put at inputs where runs fail");
  }

  @Test
  @Tag("system")
  void batchesRepeat() throws IOException {
    run("goal.batch=2").expect(0);
    double[] points = export("runs").numbers("x");
    String draws = sonde("export", dir, "draws").out();
    dir = scratch.resolve("again.sonde");

    run("goal.batch=2").expect(0);

    assertThat(export("runs").numbers("x")).containsExactly(points);
    assertThat(sonde("export", dir, "draws").out()).isEqualTo(draws);
  }

  @Test
  @Tag("system")
  void theLastRunsCorrectThePosteriorOnce() throws IOException {
    assertThat(run(MANY_DRAWS, "goal.correction-runs=24", "budget.runs=34").expect(0).err())
        .contains("Corrected by importance sampling on 24 runs");
    assertThat(run(MANY_DRAWS, "goal.correction-runs=24", "budget.runs=34").expect(0).err())
        .contains("Corrected by")
        .doesNotContain("will correct it", "Warning");

    Table runs = export("runs");
    assertThat(
            IntStream.range(0, runs.rowCount())
                .mapToObj(row -> runs.text(row, "criterion"))
                .skip(9))
        .hasSize(25)
        .startsWith("ecd")
        .containsOnly("ecd", "correction");
    String corrected = sonde("export", dir, "draws").expect(0).out();
    Files.delete(dir.resolve("answer.jsonl"));
    assertThat(sonde("export", dir, "draws").expect(0).out()).isEqualTo(corrected);
    assertThat(export("summary").numbers("mean")[0]).isCloseTo(0.5, within(0.004));
  }

  @Test
  @Tag("system")
  void correctionRunsCountAlthoughATemplateRoundsTheirInputs() throws IOException {
    Files.writeString(scratch.resolve("line.tpl"), "ptf ~\n~x  ~ ~d  ~\n");
    Files.writeString(
        scratch.resolve("study.conf"),
        STUDY
            + """
    simulator.command = [awk, "{ print \\"y\\", 2 * $1 + $2 }", line.in]
    simulator.templates = [{ from = line.tpl, to = line.in }]
    """);

    assertThat(run(MANY_DRAWS, "goal.correction-runs=24", "budget.runs=34").expect(0).err())
        .contains("Corrected by importance sampling on 24 runs");
    assertThat(export("summary").numbers("mean")[0]).isCloseTo(0.5, within(0.004));
  }

  @Test
  @Tag("system")
  void theRiverFromSpaceFillingRunsMatchesItsExactPosterior() throws IOException {
    Path reference = Needs.shared("reference/inversion");
    Files.writeString(
        scratch.resolve("study.conf"),
        """
        name = river
        inputs = [{ name = strickler, range = [10, 60] }, { name = bed, range = [45, 54.5] }, { name = flow, range = [300, 3500] }]
        outputs = [{ name = level }, { name = velocity }]
        simulator { command = ["%s", "{strickler}", "{bed}", "{flow}"], slots = 4 }
        goal {
          type = invert, observations = "%s", effective-draws = 4000, batch = 200
          noise { level = 0.02, velocity = 0.02 }
          prior = [{ input = strickler, mean = 35, sd = 7.5 }, { input = bed, mean = 49, sd = 1.5 }]
        }
        emulator.inference = map
        budget { runs = 200, initial = 200 }
        """
            .formatted(
                Needs.PROJECT.resolve("examples/flood/flood.sh"),
                reference.resolve("river-observations.csv")));
    run().expect(0);

    Table draws = export("draws");
    Table exact = Table.read(reference.resolve("river-posterior.csv"));
    for (String name : exact.columns().subList(1, 6)) {
      double[] sorted = Arrays.stream(draws.numbers(name)).sorted().toArray();
      double[] percentiles = exact.numbers(name);
      double distance =
          IntStream.range(0, 99)
              .mapToDouble(p -> Math.abs(sorted[(p + 1) * sorted.length / 100] - percentiles[p]))
              .average()
              .orElseThrow();
      assertThat(distance / ((percentiles[83] - percentiles[15]) / 2)).as(name).isLessThan(0.06);
    }
  }

  @Test
  @Tag("system")
  void theGaronneExampleFindsTheRoughnessThatItsFloodsWereSimulatedFrom() throws IOException {
    sonde(
            "run",
            Needs.PROJECT.resolve("examples/garonne/study.conf"),
            "--dir",
            dir,
            "--set",
            "budget.runs=24",
            "--set",
            "emulator.inference=map",
            "--set",
            "goal.effective-draws=100")
        .expect(0);

    Table summary = export("summary");
    double[] truth = {15, 42, 35, 44, 3, 5, 4, 6};
    for (int k = 0; k < truth.length; k++) {
      assertThat(summary.numbers("mean")[k])
          .isCloseTo(truth[k], within(3 * summary.numbers("sd")[k]));
    }
    assertThat(summary.numbers("sd")[1]).isLessThan(1.5);
  }

  @Test
  void theToyExampleGivesCurrinsFunction() {
    // (1 − e⁻¹) · 1868.5 / 159.5.
    assertThat(
            sonde("check", Needs.PROJECT.resolve("examples/toy/study.conf"), "--try")
                .expect(0)
                .out())
        .startsWith("y = 7.40512");
  }

  private Cli run(String... overrides) {
    return Cli.run(scratch.resolve("study.conf"), dir, overrides);
  }

  private Table export(String what) throws IOException {
    return sonde("export", dir, what).table(scratch);
  }
}
