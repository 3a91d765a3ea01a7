package dev.sonde.model.linalg;

/**
 * The inner loops of covariance rows and triangular solves. Each works on the first {@code count}
 * elements, and gives the same bits whether or not the JIT has compiled it, so that seeds repeat.
 */
public interface Lanes {
  /** {@link #exp} gives zero below this, which keeps slow subnormal numbers out of matrices. */
  double EXP_FLOOR = -300;

  double dot(double[] a, double[] b, int count);

  /** Replaces each x ≤ 700 by eˣ. */
  void exp(double[] values, int count);

  /** Replaces each positive, normal x by its natural logarithm. */
  void log(double[] values, int count);

  /** y += a·x. The JIT vectorises this one by itself. */
  static void addScaled(double[] y, double a, double[] x, int count) {
    for (int i = 0; i < count; i++) {
      y[i] += a * x[i];
    }
  }
}
