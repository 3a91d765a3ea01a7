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
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class ReliabilityTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** The sway is above e² where a is above 4, and below e^−2.15 where a is below −4.3. */
  private static final String STUDY =
      """
      name = mast
      inputs = [
        { name = a, distribution { type = normal, mean = 0, sd = 1 } }
        { name = b, distribution { type = gumbel, location = 10, scale = 2 } }
      ]
      outputs = [{ name = load }, { name = sway }]
      simulator.command = [awk, "BEGIN { OFMT = \\"%.12g\\"; print \\"sway\\", exp(ARGV[1] / 2); print \\"load\\", ARGV[2] ^ 2 }", "{a}", "{b}"]
      emulator.inference = map
      budget { runs = 20, initial = 8 }
      goal { type = reliability, failure = [{ output = sway, above = 7.3890561, below = 0.11648416 }], batch = 4 }
      """;

  private static final double HIGH = NORMAL.survivalProbability(4);
  private static final double LOW = NORMAL.survivalProbability(4.3);

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("out");
  }

  private Path study() throws IOException {
    return Files.writeString(scratch.resolve("study.conf"), STUDY);
  }

  private void assertFailureHolds(double truth) throws IOException {
    Table failure = sonde("export", dir(), "failure").table(scratch);
    assertThat(failure.numbers("probability")[0]).isCloseTo(truth, withinPercentage(4));
    assertThat(truth).isBetween(failure.numbers("lower")[0], failure.numbers("upper")[0]);
    assertThat(failure.numbers("beta")[0])
        .isCloseTo(NORMAL.inverseSurvivalProbability(truth), within(0.02));
  }

  @Test
  @Tag("system")
  void twoSeparateRegionsAreFoundWithTheirSharesAcrossARestart() throws IOException {
    Cli.run(study(), dir(), "budget.runs=12").expect(0);

    assertThat(Cli.run(study(), dir()).expect(0).err())
        .contains("its 2 regions", "It is driven by a")
        .doesNotContain("Warning");

    JsonNode status = sonde("status", dir(), "--json").json();
    Files.delete(dir().resolve("answer.jsonl"));
    assertFailureHolds(HIGH + LOW);
    assertThat(HIGH + LOW)
        .isBetween(status.at("/failure_lower").asDouble(), status.at("/failure_upper").asDouble());
    Table points = sonde("export", dir(), "design-points").table(scratch);
    assertThat(points.columns()).containsExactly("region", "share", "beta", "a", "b", "sway");
    assertThat(points.numbers("a")).containsExactly(new double[] {4, -4.3}, within(0.02));
    assertThat(points.numbers("share"))
        .containsExactly(new double[] {HIGH / (HIGH + LOW), LOW / (HIGH + LOW)}, within(0.015));
  }

  @Test
  @Tag("system")
  void limitsInParallelStopOnTheirTargetError() throws IOException {
    assertThat(
            Cli.run(
                    study(),
                    dir(),
                    "budget.runs=80",
                    "goal.failure=[{ output = sway, above = 4.4816891 }, { output = load, above = 400 }]",
                    "goal.combine=all",
                    "goal.target-error=0.05")
                .expect(0)
                .err())
        .contains("is done: the failure probability is known to within 5%");

    // The first needs a > 3, and the second b > 20.
    assertFailureHolds(NORMAL.survivalProbability(3) * -Math.expm1(-Math.exp(-5)));
    assertThat(sonde("status", dir(), "--json").json().at("/runs/succeeded").asInt())
        .isLessThan(40);
  }

  @Test
  @Tag("system")
  void noFailureFoundIsABoundAndARangeThatCutsItOffIsNamed() throws IOException {
    assertThat(Cli.run(study(), dir(), "inputs.a.range=[-3.5, 3.5]").expect(0).err())
        .contains(
            "is likely under",
            "No failure was found",
            "The ranges cut off 5e-4",
            "most of it from a");

    Table failure = sonde("export", dir(), "failure").table(scratch);
    assertThat(failure.numbers("probability")[0])
        .isPositive()
        .isEqualTo(failure.numbers("upper")[0]);
    assertThat(failure.numbers("bound")).containsExactly(1);
  }

  @Test
  @Tag("system")
  void aResultOnTheLimitIsSafeAndAnIntervalIncludesItsEnds() throws IOException {
    Path study =
        Files.writeString(
            scratch.resolve("dice.conf"),
"""
name = dice
inputs = [{ name = k, type = integer, range = [0, 4] }, { name = j, type = integer, range = [0, 4] }]
outputs = [{ name = y }]
simulator.command = [awk, "BEGIN { print \\"y\\", ARGV[1] * ARGV[2] }", "{k}", "{j}"]
emulator.inference = map
budget { runs = 25, initial = 15 }
goal { type = reliability, failure = [{ output = y, above = 12 }], batch = 5 }
""");

    Cli.run(study, dir()).expect(0);

    assertFailureHolds(1 / 25.0);
    assertThat(sonde("export", dir(), "design-points").table(scratch).numbers("k"))
        .containsExactly(4);
    assertThat(
            sonde("export", dir(), "risk", "--between", "y=12:")
                .table(scratch)
                .numbers("probability")[0])
        .isCloseTo(3 / 25.0, within(0.003));
  }

  @Test
  @Tag("system")
  void aFailureThatIsAllButCertainKeepsItsDigitsAndHasNoRegion() throws IOException {
    assertThat(
            Cli.run(
                    study(),
                    dir(),
                    "budget.runs=12",
                    "goal.failure=[{ output = sway, below = 7.3890561 }]")
                .expect(0)
                .err())
        .contains("Failure is the usual outcome")
        .doesNotContain("driven");

    assertThat(1 - sonde("export", dir(), "failure").table(scratch).numbers("probability")[0])
        .isCloseTo(HIGH, withinPercentage(5));
  }

  @Test
  @Tag("system")
  void aProbabilityThatRestsOnTheTailOfTheNoiseSaysSo() throws IOException {
    Path study =
        Files.writeString(
            scratch.resolve("noisy.conf"),
            STUDY
                .replace("exp(ARGV[1] / 2)", "ARGV[1] / 4 - log((ARGV[3] % 9973 + 1) / 9974)")
                .replace("\"{b}\"]", "\"{b}\", \"{seed}\"]"));

    assertThat(
            Cli.run(
                    study,
                    dir(),
                    "simulator.stochastic=true",
                    "goal.failure=[{ output = sway, above = 9 }]")
                .expect(0)
                .err())
        .contains("This rests on the noise of sway");
    assertThat(sonde("export", dir(), "risk", "--between", "sway=9:").expect(0).err())
        .contains("takes the noise to be normal");
  }

  @Test
  @Tag("system")
  void whereTheSimulatorItselfFailsIsGivenItsProbability() throws IOException {
    Files.writeString(
        scratch.resolve("study.conf"),
        STUDY.replace("BEGIN {", "BEGIN { if (ARGV[1] > 3) exit 3;"));

    assertThat(Cli.run(scratch.resolve("study.conf"), dir(), "budget.runs=28").expect(0).err())
        .contains(
            "Warning: The simulator itself fails with a probability of about",
            "up to that much higher");
  }

  @Test
  @Tag("system")
  void riskResolvesRareProbabilitiesAndFarPercentilesUnderAnyGoal() throws IOException {
    Cli.run(study(), dir(), "goal.type=emulate", "goal.failure=null", "budget.runs=16").expect(0);

    for (double score : new double[] {3.76, 3.85, 3.94}) {
      Cli risk = sonde("export", dir(), "risk", "--between", "sway=" + Math.exp(score / 2) + ":");
      Table table = risk.table(scratch);
      double truth = NORMAL.survivalProbability(score);
      assertThat(table.numbers("probability")[1]).isCloseTo(truth, withinPercentage(5));
      assertThat(truth)
          .isBetween(table.numbers("probability_lower")[1], table.numbers("probability_upper")[1]);
      assertThat(risk.out()).doesNotContainPattern("[1-9]\\d{6}");
    }
    Table safe =
        sonde(
                "export",
                dir(),
                "risk",
                "--between",
                "sway=:7.3890561",
                "--percentiles",
                "50,99.9999")
            .table(scratch);
    assertThat(1 - safe.numbers("probability")[1]).isCloseTo(HIGH, withinPercentage(5));
    assertThat(Math.exp(NORMAL.inverseSurvivalProbability(1e-6) / 2))
        .isCloseTo(safe.numbers("p99.9999")[1], withinPercentage(2))
        .isBetween(safe.numbers("p99.9999_lower")[1], safe.numbers("p99.9999_upper")[1]);
    Cli never = sonde("export", dir(), "risk", "--between", "sway=1e6:");
    assertThat(never.err()).contains("only a bound");
    assertThat(never.table(scratch).numbers("probability")[1]).isPositive();
  }

  @Test
  @Tag("system")
  void theDykeIsOvertoppedAsOftenAsQuadratureSays() throws IOException {
    Cli.run(Needs.PROJECT.resolve("examples/flood/dyke.conf"), dir(), "goal.batch=4").expect(0);

    // Given the roughness and the bed, it is the chance of a flow above the one that reaches 57 m.
    double truth = 0;
    for (double x = -6.99; x < 7; x += 0.02) {
      for (double y = -6.99; y < 7; y += 0.02) {
        double bed = 50 + 0.4 * y;
        double flow =
            Math.exp(3.4 + 0.15 * x)
                * 300
                * Math.sqrt((55 - bed) / 5000)
                * Math.pow(57 - bed, 1 / 0.6);
        truth +=
            NORMAL.density(x)
                * NORMAL.density(y)
                * 4e-4
                * NORMAL.survivalProbability((Math.log(flow) - 7.1) / 0.4);
      }
    }
    assertFailureHolds(truth);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goal.failure=null | goal.failure is missing
          goal.failure=[] | 1 to 50 limits
          goal.failure=[{ output = swy, above = 1 }] | did you mean sway?
          goal.failure=[{ output = sway, upper = 1 }] | give it below or above
          goal.failure=[{ output = sway, above = 1, below = 2 }] | always holds for sway
          goal.combine=all | can never hold for sway
          goal.target-error=5 | such as 0.05
          """)
  void aFaultyKeyIsNamed(String key, String message) throws IOException {
    assertThat(sonde("check", study(), "--set", key).expect(2).err()).contains(message);
  }
}
