package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.linalg.Vectors;

/**
 * A quantity that is not negative, held as its logarithm so that it does not underflow.
 *
 * @param gradient of the logarithm, by the inputs; empty where it is 0 or was not asked for
 */
public record LogValue(double log, double[] gradient) {
  static final double[] FLAT = {};
  static final LogValue ZERO = constant(0);
  static final LogValue ONE = constant(1);

  static LogValue constant(double value) {
    return new LogValue(Math.log(value), FLAT);
  }

  /** True of NaN too. */
  boolean isZero() {
    return !(log > Double.NEGATIVE_INFINITY);
  }

  LogValue times(LogValue other) {
    return isZero() || other.isZero()
        ? ZERO
        : new LogValue(log + other.log, blend(1, gradient, 1, other.gradient));
  }

  LogValue power(double exponent) {
    return new LogValue(exponent * log, Vectors.times(exponent, gradient));
  }

  LogValue plus(LogValue other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    if (other.log > log) {
      return other.plus(this);
    }
    double ratio = Math.exp(other.log - log);
    return new LogValue(
        log + Math.log1p(ratio),
        blend(1 / (1 + ratio), gradient, ratio / (1 + ratio), other.gradient));
  }

  /** 0 if the other is no smaller. */
  LogValue minus(LogValue other) {
    if (other.isZero()) {
      return this;
    }
    double left = -Math.expm1(other.log - log);
    return left > 0
        ? new LogValue(
            log + Math.log(left), blend(1 / left, gradient, 1 - 1 / left, other.gradient))
        : ZERO;
  }

  /** ax + by, where an empty vector is 0. */
  static double[] blend(double a, double[] x, double b, double[] y) {
    if (x.length + y.length == 0) {
      return FLAT;
    }
    double[] sum = new double[Math.max(x.length, y.length)];
    for (int k = 0; k < sum.length; k++) {
      sum[k] = (x.length == 0 ? 0 : a * x[k]) + (y.length == 0 ? 0 : b * y[k]);
    }
    return sum;
  }
}
