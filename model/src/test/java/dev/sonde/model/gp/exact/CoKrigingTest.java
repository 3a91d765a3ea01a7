package dev.sonde.model.gp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.CategoryFactor;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.LevelNoise;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Fidelity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Against the textbook's dense formulas, and against differences. */
class CoKrigingTest {
  private static final Fidelity LEVELS = new Fidelity(2, 3, List.of());
  private static final Regression COVARIATE =
      new Regression(
          new Trend(List.of(Trend.Term.of(), Trend.Term.of(0, 1))), new double[] {0.2, 0.9});
  private static final ProductKernel KERNEL = kernel();
  private static final NoiseModel NOISE = new LevelNoise(LEVELS, new double[] {0.02, 0.003, 0.001});

  /** Twelve places at the lowest level, of which six are run at the next and four at the top. */
  private static final double[][] POINTS =
      IntStream.range(0, 3)
          .boxed()
          .flatMap(level -> Arrays.stream(LEVELS.at(level, Cases.points(12 / (level + 1), 3, 1))))
          .toArray(double[][]::new);

  private static final double[] VALUES =
      Arrays.stream(POINTS).mapToDouble(x -> (1 + x[2]) * Cases.wave(x)).toArray();

  private static ProductKernel kernel() {
    ProductKernel part =
        ProductKernel.stationary(Kernels.GAUSSIAN, new double[] {1, 1, CategoryFactor.IGNORED});
    double ignored = CategoryFactor.IGNORED;
    return new ProductKernel(List.of(FidelityFactor.of(LEVELS, part, Optional.of(COVARIATE))))
        .withValues(
            new double[] {
              0.4, 0, 0.7, 0, ignored, 0, 0.9, 0, 0.5, 0, ignored, 0, 1.2, 0, 0.8, 0, ignored, 0,
              -1, -2, -1.5, 0.8, -0.5, -1.2, -2.5, 1.1, -0.6
            });
  }

  private static double correlation(double[] first, double[] second) {
    double[] row = new double[1];
    KERNEL.correlations(KERNEL.columns(second), 1, KERNEL.features(first), row);
    return row[0];
  }

  private static double gaussian(double[] a, double[] b, double first, double second) {
    return Math.exp(
        -(Math.pow((a[0] - b[0]) / first, 2) + Math.pow((a[1] - b[1]) / second, 2)) / 2);
  }

  @Test
  void theKernelIsThatOfTheAutoregression() {
    double[] a = {0.2, 0.9, 0.9};
    double[] b = {0.6, 0.3, 0.9};
    double shared = gaussian(a, b, 0.4, 0.7);
    double middle = Math.exp(-2) * gaussian(a, b, 0.9, 0.5);

    assertThat(correlation(a, LEVELS.at(0, b))).isCloseTo(1.1 * shared, within(1e-12));
    assertThat(correlation(a, LEVELS.at(1, b)))
        .isCloseTo(1.1 * 0.8 * shared - 0.6 * middle, within(1e-12));
    assertThat(correlation(a, b))
        .isCloseTo(
            1.21 * shared
                + 0.36 * middle
                + Math.exp(-1) * gaussian(a, b, 1.2, 0.8)
                + Math.exp(-2.4)
                + Math.exp(-5) * COVARIATE.at(a) * COVARIATE.at(b),
            within(1e-12));
    assertThat(KERNEL.variance(KERNEL.features(a))).isCloseTo(correlation(a, a), within(1e-12));
  }

  private static MarginalLikelihood likelihood(double[] values) {
    int split = KERNEL.values().length;
    return MarginalLikelihood.of(
            KERNEL.withValues(Arrays.copyOf(values, split)),
            NOISE.withValues(Arrays.copyOfRange(values, split, values.length)),
            Trend.CONSTANT,
            new ProcessVariance.Integrated(),
            Observations.of(POINTS, VALUES))
        .orElseThrow();
  }

  @Test
  void theLikelihoodsGradientIsThatOfDifferences() {
    double[] values = Vectors.join(KERNEL.values(), NOISE.values());
    List<Hyperparameter> parameters =
        Stream.concat(KERNEL.hyperparameters().stream(), NOISE.hyperparameters().stream()).toList();
    double[] gradient = likelihood(values).gradient();

    for (int k = 0; k < values.length; k++) {
      double difference = 0;
      for (int sign : new int[] {1, -1}) {
        double[] moved = values.clone();
        moved[k] =
            parameters.get(k).valueAt(parameters.get(k).coordinateOf(values[k]) + sign * 1e-5);
        difference += sign * likelihood(moved).value() / 2e-5;
      }
      assertThat(gradient[k]).as("%s", parameters.get(k)).isCloseTo(difference, within(1e-4));
    }
  }

  @Test
  void theGradientByTheInputsIsThatOfDifferences() {
    Kriging process = Kriging.of(KERNEL, NOISE, Trend.CONSTANT, POINTS, VALUES);
    double[] point = {0.37, 0.58, 0.9};
    GaussianProcess.Gradient gradient = process.gradient(point);

    for (int k = 0; k < 2; k++) {
      double[][] pair = {point.clone(), point.clone()};
      pair[0][k] -= 1e-6;
      pair[1][k] += 1e-6;
      GaussianProcess.Marginals at = process.marginals(pair);
      assertThat(gradient.mean()[k])
          .isCloseTo((at.means()[1] - at.means()[0]) / 2e-6, within(1e-6));
      assertThat(gradient.variance()[k])
          .isCloseTo((at.variances()[1] - at.variances()[0]) / 2e-6, within(1e-6));
    }
  }

  @Test
  void aPlaceIsLeftOutAtAllOfItsLevels() {
    GaussianProcess.LeaveOneOut left =
        Kriging.of(KERNEL, NOISE, Trend.CONSTANT, POINTS, VALUES).leaveOneOut();

    for (int i = 0; i < POINTS.length; i++) {
      double[] point = POINTS[i];
      TrainingSet others =
          new TrainingSet(POINTS, VALUES)
              .subset(
                  IntStream.range(0, POINTS.length)
                      .filter(j -> POINTS[j][0] != point[0])
                      .toArray());
      GaussianProcess.Marginals refitted =
          Kriging.of(KERNEL, NOISE, Trend.CONSTANT, others.points(), others.values())
              .marginals(new double[][] {point});
      assertThat(left.means()[i]).isCloseTo(refitted.means()[0], within(1e-9));
      assertThat(left.variances()[i]).isCloseTo(refitted.runVariance(0), within(1e-9));
    }
  }
}
