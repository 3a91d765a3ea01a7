package dev.sonde.model.gp.kernel;

import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.RowOps;
import java.util.Arrays;
import java.util.OptionalDouble;

/** ρ = exp(−|Δ|ᵖ), with one power 0 &lt; p ≤ 2 for all inputs. */
record PowerExponentialKernel(double exponent) implements KernelFamily {
  @Override
  public String name() {
    return "power-exponential";
  }

  @Override
  public OptionalDouble power() {
    return OptionalDouble.of(exponent);
  }

  @Override
  public KernelFamily withPower(double power) {
    return new PowerExponentialKernel(power);
  }

  @Override
  public void correlations(double[][] columns, int count, double[] point, double[] row) {
    double[] terms = new double[count];
    Arrays.fill(row, 0, count, 0);
    for (int k = 0; k < point.length; k++) {
      logDistances(columns[k], count, point[k], terms);
      raise(terms, count);
      RowOps.addScaled(row, -1, terms, count);
    }
    NumericBackend.rowOps().exp(row, count);
  }

  @Override
  public void logSlopes(double[] column, int count, double z, double[] slopes) {
    logDistances(column, count, z, slopes);
    raise(slopes, count);
    for (int j = 0; j < count; j++) {
      slopes[j] = column[j] == z ? 0 : exponent * slopes[j] / (column[j] - z);
    }
  }

  @Override
  public void powerSlopes(double[] column, int count, double z, double[] slopes) {
    logDistances(column, count, z, slopes);
    double[] terms = Arrays.copyOf(slopes, count);
    raise(terms, count);
    for (int j = 0; j < count; j++) {
      slopes[j] *= -terms[j];
    }
  }

  private static void logDistances(double[] column, int count, double z, double[] logs) {
    for (int j = 0; j < count; j++) {
      logs[j] = Math.abs(z - column[j]) + Double.MIN_NORMAL;
    }
    NumericBackend.rowOps().log(logs, count);
  }

  /** ln |Δ| to |Δ|ᵖ. */
  private void raise(double[] logs, int count) {
    for (int j = 0; j < count; j++) {
      logs[j] = Math.min(exponent * logs[j], 700);
    }
    NumericBackend.rowOps().exp(logs, count);
  }
}
