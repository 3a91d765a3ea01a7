package dev.sonde.model.gp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.RampNoise;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InputGradientTest {
  private static final TrainingSet RUNS = Cases.runs(Cases.points(25, 3, 1), Cases::wave);

  /** With a repeated input, a product, a sine and a cosine. */
  private static final Trend TREND =
      new Trend(
          List.of(
              Trend.Term.of(),
              Trend.Term.of(1),
              Trend.Term.of(0, 0),
              Trend.Term.of(0, 1, 2),
              new Trend.Term(List.of(0), 1),
              new Trend.Term(List.of(2), -2)));

  static Stream<ProductKernel> kernels() {
    Stream<ProductKernel> stationary =
        Kernels.ALL.stream()
            .map(
                family ->
                    ProductKernel.stationary(
                        family, new double[] {0.3, 0.6, 0.9}, new double[] {5e-5, 1.5, -2}));
    ProductKernel product =
        new ProductKernel(
            List.of(
                new StationaryFactor(
                    Kernels.MATERN32,
                    new int[] {2, 0},
                    new double[] {0.7, 0.4},
                    new double[] {1, 0}),
                new StationaryFactor(
                    Kernels.GAUSSIAN, new int[] {1}, new double[] {0.5}, new double[] {-1})));
    return Stream.concat(stationary, Stream.of(product));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void theGradientsOfMeanAndVarianceMatchFiniteDifferences(ProductKernel kernel) {
    GaussianProcess process =
        Kriging.of(kernel, new RampNoise(1e-4, 1e-2), TREND, RUNS.points(), RUNS.values())
            .condition(new double[] {0.5, 0.5, 0.5}, 1);
    // The last point is outside the cube, where a warp goes on along its tangent.
    for (double[] point : Points.join(Cases.points(6, 3, 2), new double[] {-0.1, 1.2, -0.05})) {
      GaussianProcess.Gradient gradient = process.gradient(point);
      for (int k = 0; k < point.length; k++) {
        double[][] pair = {point.clone(), point.clone()};
        pair[0][k] += 1e-6;
        pair[1][k] -= 1e-6;
        GaussianProcess.Marginals at = process.marginals(pair);
        double mean = (at.means()[0] - at.means()[1]) / 2e-6;
        double variance = (at.variances()[0] - at.variances()[1]) / 2e-6;
        assertThat(gradient.mean()[k]).isCloseTo(mean, within(1e-6 * (1 + Math.abs(mean))));
        assertThat(gradient.variance()[k])
            .isCloseTo(variance, within(1e-6 * (1 + Math.abs(variance))));
      }
    }
  }
}
