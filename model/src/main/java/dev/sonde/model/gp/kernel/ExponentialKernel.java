package dev.sonde.model.gp.kernel;

import dev.sonde.model.linalg.NumericBackend;
import java.util.Arrays;

/** ρ = exp(−|Δ|). */
record ExponentialKernel() implements KernelFamily {
  @Override
  public String name() {
    return "exponential";
  }

  @Override
  public void correlations(double[][] columns, int count, double[] point, double[] row) {
    Arrays.fill(row, 0, count, 0);
    for (int k = 0; k < point.length; k++) {
      double[] column = columns[k];
      double z = point[k];
      for (int j = 0; j < count; j++) {
        row[j] -= Math.abs(z - column[j]);
      }
    }
    NumericBackend.rowOps().exp(row, count);
  }

  @Override
  public void logSlopes(double[] column, int count, double z, double[] slopes) {
    for (int j = 0; j < count; j++) {
      slopes[j] = Math.signum(column[j] - z);
    }
  }
}
