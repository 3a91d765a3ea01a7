package dev.sonde.model.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.PriorKind;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Distribution;
import dev.sonde.model.space.GaussianCopula;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Scale;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The outputs are linear or quadratic in normal inputs, so their probabilities are known. */
class RareEventSamplingTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** A standard normal input on [−8, 8], so that its score is 16 (u − ½). */
  private static InputSpace normals(int dimension) {
    return new InputSpace(
        IntStream.range(0, dimension)
            .mapToObj(
                k ->
                    new Input(
                        "x" + k, -8, 8, Scale.LINEAR, Optional.of(Distribution.cut(NORMAL, -8, 8))))
            .toList());
  }

  /** With a linear trend, so that it is exact for a linear output. */
  private static Emulator emulator(
      int dimension, double noise, ToDoubleFunction<double[]> ofScores) {
    Random random = new Random(1);
    TrainingSet runs =
        Cases.runs(
            Cases.points(noise > 0 ? 300 : 2 * dimension + 4, dimension, 1),
            u ->
                ofScores.applyAsDouble(Arrays.stream(u).map(own -> 16 * own - 8).toArray())
                    + noise * random.nextGaussian());
    return EmulatorFitting.of(
            EmulatorSettings.AUTO
                .withForm(Kernels.MATERN52, EmulatorSettings.TrendKind.LINEAR)
                .withInference(EmulatorSettings.Inference.MAP, PriorKind.LOGNORMAL),
            new Seed(1),
            runs)
        .settle(Parallel.SERIAL)
        .result(Parallel.SERIAL)
        .emulator();
  }

  private static OutputEvent above(Emulator emulator, double threshold) {
    return new OutputEvent(List.of(new OutputEvent.Interval(emulator, threshold, INF)), false);
  }

  private static ProbabilityEstimate estimate(InputSpace space, OutputEvent event) {
    return RareEventSampling.of(
            new NormalScores(space),
            event,
            RareEventSampling.WHOLE_LAW,
            RareEventSampling.Effort.THOROUGH,
            new Seed(1),
            Parallel.SERIAL)
        .estimate();
  }

  private static void assertHolds(ProbabilityEstimate estimate, double truth, double percent) {
    assertThat(estimate.value()).isCloseTo(truth, withinPercentage(percent));
    assertThat(truth).isBetween(estimate.lower(), estimate.upper());
  }

  @ParameterizedTest
  @CsvSource({"20, 1e-8", "2, 1e-9", "1, 0.3"})
  void aHalfSpaceHasItsProbability(int dimension, double probability) {
    Emulator sum = emulator(dimension, 0, z -> Arrays.stream(z).sum() / Math.sqrt(dimension));

    ProbabilityEstimate estimate =
        estimate(normals(dimension), above(sum, NORMAL.inverseSurvivalProbability(probability)));

    assertHolds(estimate, probability, 3);
    assertThat(estimate.relativeError()).isLessThan(0.05);
  }

  @Test
  void systemsInSeriesAndInParallelHaveTheirs() {
    Emulator first = emulator(2, 0, z -> z[0]);
    Emulator second = emulator(2, 0, z -> 1e6 * z[1]);
    double a = NORMAL.survivalProbability(3);
    double b = NORMAL.survivalProbability(3.5);

    assertHolds(
        estimate(
            normals(2),
            new OutputEvent(
                List.of(
                    new OutputEvent.Interval(first, 3, INF),
                    new OutputEvent.Interval(second, 3.5e6, INF)),
                false)),
        a * b,
        3);
    assertHolds(
        estimate(
            normals(2),
            new OutputEvent(
                List.of(
                    new OutputEvent.Interval(first, -3, 3),
                    new OutputEvent.Interval(second, -INF, 3.5e6)),
                true)),
        1 - (1 - 2 * a) * (1 - b),
        3);
  }

  @Test
  void correlationsWidenASum() {
    InputSpace space =
        new InputSpace(
            normals(2).inputs(),
            new GaussianCopula(List.of(new GaussianCopula.RankCorrelation(0, 1, 0.5))));
    double sd = Math.sqrt(2 + 4 * Math.sin(Math.PI / 12));

    assertHolds(
        estimate(space, above(emulator(2, 0, z -> z[0] + z[1]), 8)),
        NORMAL.survivalProbability(8 / sd),
        3);
  }

  @Test
  void noiseIsPartOfTheProbabilityAndItsSizeOfTheInterval() {
    ProbabilityEstimate estimate = estimate(normals(1), above(emulator(1, 1, z -> z[0]), 4));

    assertHolds(estimate, NORMAL.survivalProbability(4 / Math.sqrt(2)), 60);
    assertThat(estimate.relativeError()).isBetween(0.2, 1.5);
  }

  @Test
  void whatIsNotFoundIsABoundAndAConstantOutputBoundsLittle() {
    assertThat(estimate(normals(2), above(emulator(2, 0, z -> z[0]), 50)))
        .isEqualTo(ProbabilityEstimate.below(1e-9));
    assertThat(estimate(normals(2), above(emulator(2, 0, z -> 0), 1)))
        .isEqualTo(ProbabilityEstimate.below(3.0 / 8));
  }

  // The oracle draws whole paths of the process on a grid, and counts each one's failures.
  @Test
  void theIntervalIsThatOfTheEmulatorsOwnPaths() {
    TrainingSet runs =
        Cases.runs(new double[][] {{0.3}, {0.5}, {0.6}, {0.72}, {0.9}}, u -> 16 * u[0] - 8);
    MixtureComponent component =
        new MixtureComponent(
            1,
            OutputScale.of(OutputTransform.NONE, runs.values()),
            ProductKernel.stationary(Kernels.MATERN52, new double[] {0.25}),
            new Nugget(0),
            Trend.CONSTANT,
            new ProcessVariance.Known(0.5));
    Emulator emulator = Emulator.of(List.of(component), runs, Parallel.SERIAL);
    double[][] grid =
        IntStream.range(0, 600)
            .mapToObj(i -> new double[] {0.6 + (i + 0.5) / 3000})
            .toArray(double[][]::new);
    Projection joint = emulator.members().get(0).process().project(grid);
    Cholesky factor = JitteredCholesky.withNoise(joint.covariances(joint), 1e-10);
    UniformRandomProvider rng = new Seed(2).rng();
    double[] probabilities = new double[2000];
    for (int r = 0; r < probabilities.length; r++) {
      double[] path =
          Vectors.plus(
              joint.marginals().means(), Math.sqrt(0.5), factor.times(Vectors.normal(600, rng)));
      for (int i = 0; i < path.length; i++) {
        double z = 16 * grid[i][0] - 8;
        probabilities[r] +=
            component.scale().fromLatent(path[i]) >= 2.6 ? NORMAL.density(z) * 16 / 3000 : 0;
      }
    }
    Arrays.sort(probabilities);

    ProbabilityEstimate estimate = estimate(normals(1), above(emulator, 2.6));

    assertThat(probabilities[1950]).isGreaterThan(2 * probabilities[50]);
    assertThat(estimate.value()).isCloseTo(probabilities[1000], withinPercentage(8));
    assertThat(estimate.lower()).isCloseTo(probabilities[50], withinPercentage(15));
    assertThat(estimate.upper()).isCloseTo(probabilities[1950], withinPercentage(15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 0.999})
  void aFarQuantileIsFound(double probability) {
    TailQuantile found =
        TailQuantile.of(
            new NormalScores(normals(3)),
            emulator(3, 0, z -> 10 + 3 * z[0] - 4 * z[2]),
            probability,
            RareEventSampling.WHOLE_LAW,
            new Seed(1),
            Parallel.SERIAL);

    double truth = 10 + 5 * NORMAL.inverseCumulativeProbability(probability);
    assertThat(truth).isBetween(found.lower(), found.upper());
    assertThat(found.upper() - found.lower()).isLessThan(0.2);
  }
}
