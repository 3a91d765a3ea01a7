package dev.sonde.model.emulator;

import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * One member's prediction at one point: T(y / magnitude) has this mean and standard deviation, and
 * a normal or Student-t shape. All values y here are in units of the magnitude.
 */
record MemberPrediction(OutputTransform transform, double location, double sd, Shape shape) {
  /** A symmetric law, and the factor that gives it variance 1. */
  record Shape(ContinuousDistribution law, double factor) {
    static Shape of(double degreesOfFreedom) {
      return Double.isInfinite(degreesOfFreedom)
          ? new Shape(NormalDistribution.of(0, 1), 1)
          : new Shape(TDistribution.of(degreesOfFreedom), Math.sqrt(1 - 2 / degreesOfFreedom));
    }
  }

  double mean() {
    return transform.mean(location, sd);
  }

  double variance() {
    return transform.variance(location, sd);
  }

  double cumulative(double y) {
    if (transform != OutputTransform.NONE && y <= 0) {
      return 0;
    }
    double t = transform.forward(y);
    return transform == OutputTransform.SQRT ? below(t) - below(-t) : below(t);
  }

  /** The least and the greatest y within this many standard deviations of the location. */
  double[] range(double deviations) {
    double low = location - deviations * sd;
    double high = location + deviations * sd;
    double a = transform.back(low);
    double b = Math.min(transform.back(high), Double.MAX_VALUE);
    boolean folded = transform == OutputTransform.SQRT && low < 0 && high > 0;
    return new double[] {folded ? 0 : Math.min(a, b), Math.max(a, b)};
  }

  private double below(double t) {
    if (sd == 0) {
      return t >= location ? 1 : 0;
    }
    return shape.law().cumulativeProbability((t - location) / (sd * shape.factor()));
  }
}
