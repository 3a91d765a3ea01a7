package dev.sonde.goals.calibrate;

import static dev.sonde.goals.calibrate.Calibrations.evenly;
import static dev.sonde.goals.calibrate.Calibrations.finished;
import static dev.sonde.goals.calibrate.Calibrations.known;
import static dev.sonde.goals.calibrate.Calibrations.problem;
import static dev.sonde.goals.calibrate.Calibrations.summary;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.posterior.PosteriorPrediction;
import dev.sonde.goals.calibrate.posterior.StandingChains;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.goals.calibrate.report.CalibrationSummary;
import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationPosteriorTest {
  private static final Snapshot LINE = Calibrations.snapshot(Calibrations::line, 24);
  private static final double[] CONDITIONS = evenly(12);

  private static double[] measured(
      double[] conditions, DoubleUnaryOperator truth, double sd, Random random) {
    return Arrays.stream(conditions)
        .map(c -> truth.applyAsDouble(c) + sd * random.nextGaussian())
        .toArray();
  }

  @Test
  void aLineHasTheLeastSquaresPosteriorAndItsEvidence() {
    double[] conditions = {0.1, 0.1, 0.3, 0.5, 0.5, 0.5, 0.8, 0.9};
    double[] values = measured(conditions, c -> 0.4 + 0.6 * c, 0.03, new Random(1));
    SimpleRegression fit = new SimpleRegression(conditions, values);

    CalibrationAnswer answer =
        finished(problem(conditions, values, known(0.03), false), LINE, 2000);

    DrawSummary slope = answer.estimates().get(1);
    assertThat(answer.converged()).isTrue();
    assertThat(slope.mean()).isCloseTo(fit.slope(), within(0.1 * slope.sd()));
    assertThat(slope.sd() / (0.03 / Math.sqrt(fit.spread()))).isCloseTo(1, within(0.06));
    // Laplace's integral is exact for a normal likelihood under a flat prior.
    double evidence =
        -fit.squares() / (2 * 0.03 * 0.03)
            - (8 - 2) / 2.0 * Math.log(2 * Math.PI * 0.03 * 0.03)
            - Math.log(8 * fit.spread()) / 2;
    assertThat(answer.logEvidence()).isCloseTo(evidence, within(0.15));
    assertThat(answer.shift()).isLessThan(0.05);
  }

  /** Ordinary least squares; {@code spread} is Σ(x − x̄)². */
  private record SimpleRegression(double[] x, double[] y) {
    private static double[] centred(double[] values) {
      double mean = Arrays.stream(values).average().orElseThrow();
      return Arrays.stream(values).map(value -> value - mean).toArray();
    }

    double spread() {
      return Vectors.square(centred(x));
    }

    double slope() {
      return Vectors.dot(centred(x), y) / spread();
    }

    double squares() {
      return Vectors.square(Vectors.plus(centred(y), -slope(), centred(x)));
    }
  }

  @Test
  void unknownNoiseHasItsInverseChiSquarePosterior() {
    double[] values = measured(CONDITIONS, c -> 0.4 + 0.6 * c, 0.03, new Random(2));

    DrawSummary noise =
        finished(problem(CONDITIONS, values, MeasurementNoise.UNKNOWN, false), LINE, 1500)
            .estimates()
            .get(2);

    double squares = new SimpleRegression(CONDITIONS, values).squares();
    assertThat(noise.name()).isEqualTo("noise_y");
    assertThat(
            noise.median()
                / Math.sqrt(
                    squares / ChiSquaredDistribution.of(10).inverseCumulativeProbability(0.5)))
        .isCloseTo(1, within(0.03));
    assertThat(
            noise.q975()
                / Math.sqrt(
                    squares / ChiSquaredDistribution.of(10).inverseCumulativeProbability(0.025)))
        .isCloseTo(1, within(0.08));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void noiseThatTheMeasurementsCannotTellIsNamed(int repeats) {
    double[] conditions =
        IntStream.range(0, 2 * repeats).mapToDouble(i -> i % 2 == 0 ? 0.2 : 0.8).toArray();
    CalibrationProblem problem =
        problem(
            conditions,
            Arrays.stream(conditions).map(c -> 0.4 + 0.5 * c).toArray(),
            MeasurementNoise.UNKNOWN,
            false);

    assertThat(summary(problem, finished(problem, LINE, 100)).warnings())
        .anyMatch(warning -> warning.contains("too alike to tell noise_y"));
  }

  @Test
  void theEmulatorsErrorIsCorrelatedBetweenConditions() {
    Snapshot rough = Calibrations.snapshot(x -> Math.sin(4 * x[0]) + x[1] * Math.exp(x[2]), 9);
    double[] conditions = {0.2, 0.25, 0.7};
    double[] values = {1.5, 1.6, 1.9};
    double[] position = {0.3, 0.6};
    CalibrationProblem problem = problem(conditions, values, known(0.01), false);

    double found =
        CalibrationLikelihood.of(problem, rough, Cases.points(20, 2, 1), Parallel.SERIAL)
            .at(position)
            .logLikelihood();

    MixtureMember member = rough.emulators().get(0).members().get(0);
    OutputScale scale = member.component().scale();
    Projection joint =
        member
            .process()
            .project(
                Arrays.stream(conditions)
                    .mapToObj(c -> new double[] {0.3, 0.6, c})
                    .toArray(double[][]::new));
    SimpleMatrix covariance =
        SimpleMatrix.wrap(joint.covariances(joint))
            .plus(SimpleMatrix.identity(3).scale(joint.noise(0)))
            .scale(member.processVariance() * Math.pow(scale.slope(0), 2))
            .plus(SimpleMatrix.identity(3).scale(1e-4));
    SimpleMatrix misses =
        new SimpleMatrix(
            IntStream.range(0, 3)
                .mapToDouble(i -> values[i] - scale.fromLatent(joint.mean(i)))
                .toArray());
    assertThat(covariance.get(0, 1) / covariance.get(0, 0)).isGreaterThan(0.5);
    assertThat(found)
        .isCloseTo(
            -(misses.dot(covariance.solve(misses))
                    + Math.log(covariance.determinant())
                    + 3 * Math.log(2 * Math.PI))
                / 2,
            within(1e-5));
  }

  @Test
  @Tag("slow")
  void twoModesGetTheirWeights() {
    // (a − 0.3)² = 0.04 at 0.1 and at 0.5, where the factor 1 + 2a makes the modes' widths as 2 to
    // 1.2.
    Snapshot parabola =
        Calibrations.snapshot(
            x -> (Math.pow(x[0] - 0.3, 2) - 0.04) * (1 + 2 * x[0]) + x[1] * x[2], 40);
    CalibrationProblem problem =
        problem(CONDITIONS, Vectors.times(0.5, CONDITIONS), known(0.004), false);

    CalibrationAnswer answer = finished(problem, parabola, 1500);

    assertThat(
            Arrays.stream(answer.positions()).filter(draw -> draw[0] < 0.3).count()
                / (double) answer.positions().length)
        .isCloseTo(2 / (2 + 1.2), within(0.05));
    assertThat(summary(problem, answer).text()).contains("separate modes", "x0 near 0.1");
  }

  /**
   * If the posterior is right, the truth's rank among its draws is uniform over data that are drawn
   * from the model (Talts et al., 2018).
   */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(booleans = {false, true})
  void theTruthHasAUniformRankAmongTheDraws(boolean discrepancy) {
    int trials = 120;
    double sd = 0.02;
    double[] conditions = evenly(8);
    double[][] ranks = new double[2][trials];
    Random random = new Random(3);
    for (int trial = 0; trial < trials; trial++) {
      double[] truth = random.doubles(2).toArray();
      double[] values = measured(conditions, c -> truth[0] + truth[1] * c, sd, random);
      if (discrepancy) {
        values = Vectors.plus(values, 1, orthogonalDiscrepancy(conditions, random));
      }
      CalibrationProblem problem = problem(conditions, values, known(sd), discrepancy);
      double[][] draws =
          ((CalibrationAnswer)
                  StandingChains.of(problem, 100, LINE, Optional.empty(), new Seed(trial))
                      .settle(Parallel.SERIAL)
                      .result(Parallel.SERIAL))
              .positions();
      for (int k = 0; k < 2; k++) {
        int own = k;
        ranks[k][trial] =
            Arrays.stream(draws).filter(draw -> draw[own] < truth[own]).count()
                / (double) draws.length;
      }
    }

    for (double[] own : ranks) {
      Arrays.sort(own);
      // Kolmogorov and Smirnov's bound, at 1%.
      assertThat(
              IntStream.range(0, trials)
                  .mapToDouble(i -> Math.abs(own[i] - (i + 0.5) / trials))
                  .max()
                  .orElseThrow())
          .isLessThan(1.63 / Math.sqrt(trials));
      assertThat(Arrays.stream(own).filter(rank -> rank < 0.05 || rank > 0.95).count())
          .isBetween(4L, 21L);
    }
  }

  /** A random smooth curve, of up to ten times the noise, less its least-squares line. */
  private static double[] orthogonalDiscrepancy(double[] conditions, Random random) {
    double size = 0.2 * Math.pow(0.05, random.nextDouble());
    double rate = 3 + 5 * random.nextDouble();
    double phase = 7 * random.nextDouble();
    double[] curve =
        Arrays.stream(conditions).map(c -> size * Math.sin(rate * c + phase)).toArray();
    return Vectors.plus(
        SimpleRegression.centred(curve),
        -new SimpleRegression(conditions, curve).slope(),
        SimpleRegression.centred(conditions));
  }

  @Test
  @Tag("slow")
  void aWrongModelIsNamedWithoutADiscrepancyAndHasHonestBandsWithOne() {
    DoubleUnaryOperator truth = c -> 0.4 + 0.5 * c + 0.08 * Math.sin(8 * c);
    double[] conditions = evenly(20);
    double[] fresh = evenly(50);
    int[] inside = new int[2];
    Random random = new Random(4);
    for (int trial = 0; trial < 8; trial++) {
      double[] values = measured(conditions, truth, 0.015, random);
      double[] later = measured(fresh, truth, 0.015, random);
      for (int with = 0; with < 2; with++) {
        CalibrationProblem problem = problem(conditions, values, known(0.015), with == 1);
        CalibrationAnswer answer = finished(problem, LINE, 100);
        assertThat(
                summary(problem, answer).warnings().stream()
                    .anyMatch(warning -> warning.contains("cannot fit y")))
            .isEqualTo(with == 0);
        // The discrepancy leaves the slope at that of least squares.
        assertThat(answer.estimates().get(1).mean())
            .isCloseTo(new SimpleRegression(conditions, values).slope(), within(0.005));
        PosteriorPrediction prediction = PosteriorPrediction.of(problem, LINE, answer);
        for (int i = 0; i < fresh.length; i++) {
          inside[with] +=
              Math.abs(
                          prediction
                                  .of(false, 0, Calibrations.at(fresh[i]))
                                  .in(0)
                                  .law()
                                  .cumulative(later[i])
                              - 0.5)
                      < 0.475
                  ? 1
                  : 0;
        }
      }
    }

    assertThat(inside[1] / 400.0).isBetween(0.88, 0.99);
    assertThat(inside[0] / 400.0).isLessThan(0.6);
  }

  @Test
  void aPatternIsNamedThoughUnknownNoiseSwallowsItsSize() {
    double[] conditions = evenly(30);
    CalibrationProblem problem =
        problem(
            conditions,
            measured(conditions, c -> 0.4 + 0.5 * c + 0.1 * Math.sin(8 * c), 0.01, new Random(5)),
            MeasurementNoise.UNKNOWN,
            false);

    assertThat(summary(problem, finished(problem, LINE, 100)).warnings())
        .anyMatch(warning -> warning.contains("its misses follow a pattern"));
  }

  @Test
  void dataOutOfReachAndAPosteriorOnAnEdgeAreNoPlainAnswer() {
    CalibrationProblem far =
        problem(
            CONDITIONS, measured(CONDITIONS, c -> 7 + c, 0.02, new Random(6)), known(0.02), false);
    CalibrationSummary unreachable = summary(far, finished(far, LINE, 100));
    assertThat(unreachable.text()).contains("No parameters in range can produce", "too low");
    assertThat(unreachable.headline()).startsWith("Not to be relied on");

    CalibrationProblem edge =
        problem(
            CONDITIONS,
            measured(CONDITIONS, c -> 0.5 + 1.03 * c, 0.02, new Random(7)),
            known(0.02),
            false);
    assertThat(summary(edge, finished(edge, LINE, 100)).warnings())
        .singleElement()
        .asString()
        .contains("x1 presses on the upper end");
  }

  @Test
  void whatTheMeasurementsCannotIdentifyIsNamed() {
    CalibrationProblem atZero =
        problem(new double[] {0, 0}, new double[] {0.5, 0.52}, known(0.02), false);
    assertThat(summary(atZero, finished(atZero, LINE, 400)).text())
        .contains("do not identify x1:")
        .doesNotContain("Warning");

    CalibrationProblem atOne = problem(new double[] {1}, new double[] {1}, known(0.01), false);
    assertThat(summary(atOne, finished(atOne, LINE, 400)).text())
        .contains("only a combination of x0 with x1");
  }
}
