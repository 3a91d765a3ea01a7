package dev.sonde.model.linalg;

/**
 * The inner loops of covariance rows and triangular solves. Each works on the first {@code count}
 * elements, and gives the same bits whether or not the JIT has compiled it, so that seeds repeat.
 */
public interface RowOps {
  /** {@link #exp} gives zero below this, which keeps slow subnormal numbers out of matrices. */
  double EXP_FLOOR = -300;

  /** Replaces each x ≤ 700 by eˣ. */
  void exp(double[] values, int count);

  /** Replaces each positive, normal x by its natural logarithm. */
  void log(double[] values, int count);

  /** Four sums keep the processor busy. Vectors gain little here, and are easily boxed. */
  static double dot(double[] a, double[] b, int count) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < count; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  /** Multiplies y by x, element by element. */
  static void multiply(double[] y, double[] x, int count) {
    for (int i = 0; i < count; i++) {
      y[i] *= x[i];
    }
  }

  /** y += x², element by element. */
  static void addSquares(double[] y, double[] x, int count) {
    for (int i = 0; i < count; i++) {
      y[i] += x[i] * x[i];
    }
  }

  /** y += a·x. The JIT vectorises this one by itself. */
  static void addScaled(double[] y, double a, double[] x, int count) {
    for (int i = 0; i < count; i++) {
      y[i] += a * x[i];
    }
  }
}
