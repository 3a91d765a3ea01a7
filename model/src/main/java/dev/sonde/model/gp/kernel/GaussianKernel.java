package dev.sonde.model.gp.kernel;

import dev.sonde.model.linalg.NumericBackend;
import java.util.Arrays;

/** ρ = exp(−Δ²/2). */
record GaussianKernel() implements KernelFamily {
  @Override
  public String name() {
    return "gaussian";
  }

  @Override
  public void correlations(double[][] columns, int count, double[] point, double[] row) {
    Arrays.fill(row, 0, count, 0);
    for (int k = 0; k < point.length; k++) {
      double[] column = columns[k];
      double z = point[k];
      for (int j = 0; j < count; j++) {
        double delta = z - column[j];
        row[j] -= 0.5 * delta * delta;
      }
    }
    NumericBackend.rowOps().exp(row, count);
  }

  @Override
  public void logSlopes(double[] column, int count, double z, double[] slopes) {
    for (int j = 0; j < count; j++) {
      slopes[j] = column[j] - z;
    }
  }
}
