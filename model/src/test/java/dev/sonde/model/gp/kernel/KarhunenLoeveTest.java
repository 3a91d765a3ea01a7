package dev.sonde.model.gp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BisectionSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KarhunenLoeveTest {
  private static final KernelFamily EXPONENTIAL = Kernels.named("exponential").orElseThrow();

  /** λ = 2c / (ω² + c²) for c = 1/ℓ, where the k-th ω solves ω + 2 atan(ω/c) = kπ (Van Trees). */
  private static double known(double length, int k) {
    double c = 1 / length;
    double omega =
        new BisectionSolver(1e-12)
            .solve(200, w -> w + 2 * Math.atan(w / c) - k * Math.PI, 0, k * Math.PI);
    return 2 * c / (omega * omega + c * c);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, 3})
  void theExponentialKernelHasItsKnownEigenvalues(double length) {
    double[] eigenvalues =
        new KarhunenLoeve(ProductKernel.stationary(EXPONENTIAL, new double[] {length}), 1, 8)
            .eigenvalues();

    for (int k = 0; k < 8; k++) {
      assertThat(eigenvalues[k]).isCloseTo(known(length, k + 1), withinPercentage(0.5));
    }
  }

  @Test
  void inSeveralDimensionsTheyAreTheLargestProducts() {
    double[] products =
        IntStream.range(0, 12 * 12 * 12)
            .mapToDouble(
                i -> -known(0.5, i % 12 + 1) * known(1, i / 12 % 12 + 1) * known(2, i / 144 + 1))
            .sorted()
            .toArray();

    double[] eigenvalues =
        new KarhunenLoeve(ProductKernel.stationary(EXPONENTIAL, new double[] {0.5, 1, 2}), 3, 20)
            .eigenvalues();

    for (int k = 0; k < 20; k++) {
      assertThat(eigenvalues[k]).isCloseTo(-products[k], withinPercentage(0.5));
    }
  }

  @Test
  void theTermsSumToTheKernel() {
    KarhunenLoeve expansion =
        new KarhunenLoeve(
            ProductKernel.stationary(Kernels.GAUSSIAN, new double[] {0.4, 0.7}), 2, 60);
    double[] s = expansion.eigenfunctions(new double[] {20.5 / 128, 100.5 / 128});
    double[] t = expansion.eigenfunctions(new double[] {84.5 / 128, 68.5 / 128});

    assertThat(
            IntStream.range(0, s.length)
                .mapToDouble(i -> expansion.eigenvalues()[i] * s[i] * t[i])
                .sum())
        .isCloseTo(Math.exp(-(Math.pow(0.5 / 0.4, 2) + Math.pow(0.25 / 0.7, 2)) / 2), within(1e-4));
  }
}
