package dev.sonde.model.gp.vecchia;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.linalg.SymmetricEigen;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class VecchiaTest {
  private static final ProductKernel KERNEL =
      ProductKernel.stationary(Kernels.MATERN32, new double[] {0.15, 0.6});
  private static final Nugget NOISE = new Nugget(1e-4);
  private static final TrainingSet RUNS =
      Cases.runs(Cases.points(900, 2, 1), x -> Math.sin(25 * x[0]) * Math.abs(x[1] - 0.4));
  private static final double[][] SITES = Cases.points(200, 2, 2);
  private static final Kriging EXACT =
      Kriging.of(KERNEL, NOISE, Trend.CONSTANT, RUNS.points(), RUNS.values());

  @Test
  void itIsCloseToExactKrigingAndNeverSurer() {
    GaussianProcess.Marginals exact = EXACT.marginals(SITES);
    GaussianProcess.Marginals own = of(RUNS, 128, 1).marginals(SITES);

    for (int i = 0; i < SITES.length; i++) {
      assertThat(own.means()[i])
          .isCloseTo(exact.means()[i], within(0.4 * Math.sqrt(exact.variances()[i])));
      assertThat(own.variances()[i] / exact.variances()[i]).isBetween(1 - 1e-9, 1.5);
    }
  }

  @Test
  void leaveOneOutIsCloseToExactOnASampleAndSilentElsewhere() {
    GaussianProcess.LeaveOneOut exact = EXACT.leaveOneOut();
    GaussianProcess.LeaveOneOut own = of(RUNS, 128, 1).leaveOneOut();

    int[] checked =
        IntStream.range(0, RUNS.size()).filter(i -> !Double.isNaN(own.means()[i])).toArray();
    assertThat(checked).hasSize(300);
    for (int i : checked) {
      assertThat(own.means()[i])
          .isCloseTo(exact.means()[i], within(0.4 * Math.sqrt(exact.variances()[i])));
    }
  }

  @Test
  void aRunThatIsConditionedOnCountsAsOneThatWasThereFromTheStart() {
    GaussianProcess grown = of(RUNS, 64, 1).condition(SITES[0], 0.7);
    GaussianProcess.Marginals whole = of(RUNS.with(SITES[0], 0.7), 64, 1).marginals(SITES);

    assertThat(grown.size()).isEqualTo(901);
    assertThat(grown.marginals(SITES).variances())
        .containsExactly(whole.variances(), within(1e-12));
    assertThat(grown.marginals(SITES).means()[0]).isCloseTo(whole.means()[0], within(0.01));
  }

  @Test
  void gradientsAreThoseOfDifferences() {
    PointwiseProcess process = of(RUNS, 32, 1.3).pointwise();
    GaussianProcess.Gradient gradient = process.gradient(SITES[3]);

    for (int k = 0; k < 2; k++) {
      double[] step = new double[2];
      step[k] = 1e-6;
      PointwiseProcess.Site up = process.site(Vectors.plus(SITES[3], 1, step));
      PointwiseProcess.Site down = process.site(Vectors.minus(SITES[3], step));
      assertThat(gradient.mean()[k])
          .isCloseTo((up.mean() - down.mean()) / 2e-6, withinPercentage(0.1));
      assertThat(gradient.variance()[k])
          .isCloseTo((up.variance() - down.variance()) / 2e-6, withinPercentage(0.1));
    }
  }

  @Test
  void itsCovariancesArePositiveDefiniteAndDoNotUnderstateTheErrorOfAnAverage() {
    Projection own = of(RUNS, 32, 1).project(SITES);
    Projection exact = EXACT.project(SITES);
    DMatrixRMaj covariances = own.covariances(own);

    assertThat(Arrays.stream(SymmetricEigen.of(covariances.copy()).values()).min().orElseThrow())
        .isPositive();
    assertThat(covariances.get(7, 7)).isCloseTo(own.variance(7), withinPercentage(1e-9));
    assertThat(
            CommonOps_DDRM.elementSum(covariances)
                / CommonOps_DDRM.elementSum(exact.covariances(exact)))
        .isBetween(1.0, 4.0);
  }

  @Test
  void theExponentLeavesTheVarianceFarFromTheRunsAsItIs() {
    double[][] far = {{5, 5}};

    assertThat(of(RUNS, 32, 2).marginals(far).variances()[0])
        .isGreaterThan(1)
        .isEqualTo(of(RUNS, 32, 1).marginals(far).variances()[0]);
  }

  private static Vecchia of(TrainingSet runs, int neighbours, double exponent) {
    return Vecchia.of(
        KERNEL,
        NOISE,
        Trend.CONSTANT,
        Observations.of(runs.points(), runs.values()),
        new Vecchia.Tuning(neighbours, exponent));
  }
}
