package dev.sonde.model.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The factor of a matrix that is positive definite in theory, with its diagonal raised as little as
 * rounding makes necessary.
 *
 * @param jitter 0 if the matrix could be factorised as it was
 */
public record JitteredCholesky(Cholesky factor, double jitter) {
  /** How a jitter enters the matrix. */
  public interface Diagonal {
    double at(int row, double jitter);
  }

  /**
   * Tries no jitter, then {@code first}, and then ten times more each time. Overwrites the
   * triangle's diagonal.
   *
   * @param limit a jitter at which the matrix is taken to be beyond repair
   * @param leastPivot a factor with a smaller diagonal element counts as a failure
   * @throws ArithmeticException if no jitter below the limit helps
   */
  public static JitteredCholesky of(
      double[][] triangle, Diagonal diagonal, double first, double limit, double leastPivot) {
    for (double jitter = 0;
        jitter < limit;
        jitter = Math.max(10 * jitter, Math.max(first, Double.MIN_NORMAL))) {
      for (int i = 0; i < triangle.length; i++) {
        triangle[i][i] = diagonal.at(i, jitter);
      }
      Optional<Cholesky> factor =
          Cholesky.of(triangle).filter(found -> found.leastPivot() >= leastPivot);
      if (factor.isPresent()) {
        return new JitteredCholesky(factor.get(), jitter);
      }
    }
    throw new ArithmeticException("a covariance matrix is not finite");
  }

  /** Of a covariance plus noise of these variances, which is raised where that is too little. */
  public static Cholesky withNoise(DMatrixRMaj covariance, double[] noises) {
    int n = covariance.numRows;
    double[][] triangle = new double[n][];
    Arrays.setAll(triangle, i -> Arrays.copyOfRange(covariance.data, i * n, i * n + i + 1));
    return of(
            triangle,
            (i, jitter) -> covariance.get(i, i) + Math.max(noises[i], jitter),
            10 * Arrays.stream(noises).min().orElse(0),
            Double.MAX_VALUE,
            0)
        .factor;
  }

  /** The same, with one variance for every row. */
  public static Cholesky withNoise(DMatrixRMaj covariance, double noise) {
    double[] noises = new double[covariance.numRows];
    Arrays.fill(noises, noise);
    return withNoise(covariance, noises);
  }
}
