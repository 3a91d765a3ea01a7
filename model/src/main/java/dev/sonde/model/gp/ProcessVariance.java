package dev.sonde.model.gp;

import dev.sonde.model.gp.exact.Kriging;

/** What is done about the variance σ² of the process, and with it the trend's coefficients. */
public sealed interface ProcessVariance {
  /** The variance of an error whose kriging variance is 1. */
  double estimate(Kriging kriging);

  /** Of the Student-t prediction; infinite where it is normal. */
  default double degreesOfFreedom(Kriging kriging) {
    return Double.POSITIVE_INFINITY;
  }

  /** Given by the user. */
  record Known(double value) implements ProcessVariance {
    @Override
    public double estimate(Kriging kriging) {
      return value;
    }
  }

  /** Set to its maximum-likelihood value, S / n, which is then taken as true. */
  record Profiled() implements ProcessVariance {
    @Override
    public double estimate(Kriging kriging) {
      return kriging.residualSquares() / kriging.size();
    }
  }

  /** Integrated out under p(β, σ²) ∝ 1/σ². */
  record Integrated() implements ProcessVariance {
    @Override
    public double estimate(Kriging kriging) {
      return kriging.residualSquares() / (degreesOfFreedom(kriging) - 2);
    }

    /** n − p; but at least 3, below which the variance would be infinite. */
    @Override
    public double degreesOfFreedom(Kriging kriging) {
      return Math.max(3, kriging.size() - kriging.trend().size());
    }
  }
}
