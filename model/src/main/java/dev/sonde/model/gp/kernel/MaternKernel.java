package dev.sonde.model.gp.kernel;

import dev.sonde.model.linalg.NumericBackend;
import java.util.Arrays;

/** ρ = (1 + a + quadratic·a² + cubic·a³)·e⁻ᵃ with a = rate·|Δ|: smoothness 3/2, 5/2 or 7/2. */
record MaternKernel(String name, double rate, double quadratic, double cubic)
    implements KernelFamily {
  @Override
  public void correlations(double[][] columns, int count, double[] point, double[] row) {
    // One exponential for all inputs: Π P(aₖ) · exp(−Σ aₖ).
    double[] polynomial = new double[count];
    Arrays.fill(polynomial, 1);
    Arrays.fill(row, 0, count, 0);
    for (int k = 0; k < point.length; k++) {
      accumulate(columns[k], count, point[k], polynomial, row);
    }
    NumericBackend.rowOps().exp(row, count);
    for (int j = 0; j < count; j++) {
      row[j] *= Math.min(polynomial[j], Double.MAX_VALUE); // ∞·0 would be NaN.
    }
  }

  private void accumulate(
      double[] column, int count, double z, double[] polynomial, double[] exponent) {
    for (int j = 0; j < count; j++) {
      double a = rate * Math.abs(z - column[j]);
      polynomial[j] *= 1 + a * (1 + a * (quadratic + cubic * a));
    }
    for (int j = 0; j < count; j++) {
      exponent[j] -= rate * Math.abs(z - column[j]);
    }
  }

  @Override
  public void logSlopes(double[] column, int count, double z, double[] slopes) {
    double linear = 1 - 2 * quadratic;
    double rateSquared = rate * rate;
    for (int j = 0; j < count; j++) {
      double delta = column[j] - z;
      double a = rate * Math.abs(delta);
      slopes[j] =
          rateSquared
              * delta
              * (linear + a * (quadratic - 3 * cubic + cubic * a))
              / (1 + a * (1 + a * (quadratic + cubic * a)));
    }
  }
}
