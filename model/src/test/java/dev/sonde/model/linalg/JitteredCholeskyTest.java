package dev.sonde.model.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class JitteredCholeskyTest {
  @Test
  void aDefiniteMatrixGetsItsNoiseAndNoMore() {
    Cholesky factor =
        JitteredCholesky.withNoise(
            new DMatrixRMaj(new double[][] {{3, 2}, {2, 2}}), new double[] {1, 8});

    assertThat(factor.row(0)).containsExactly(2, 0);
    assertThat(factor.row(1)).containsExactly(1, 3);
  }

  @Test
  void theJitterIsTheFirstPowerOfTenThatIsEnough() {
    // The least eigenvalue is −0.0003.
    double[][] triangle = {{1}, {1.0003, 1}};

    assertThat(JitteredCholesky.of(triangle, (row, jitter) -> 1 + jitter, 1e-9, 1, 0).jitter())
        .isCloseTo(1e-3, within(1e-15));
  }

  @Test
  void aMatrixThatIsNotFiniteIsRefused() {
    DMatrixRMaj broken = new DMatrixRMaj(new double[][] {{1, Double.NaN}, {Double.NaN, 1}});

    assertThatThrownBy(() -> JitteredCholesky.withNoise(broken, 0))
        .isInstanceOf(ArithmeticException.class);
  }
}
