package dev.sonde.model.emulator;

import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * One member's prediction at one point: T(y / magnitude) has this mean and standard deviation, and
 * a normal or Student-t shape.
 *
 * @param magnitude the member's own, as a multiple of the unit that values y are given in here
 * @param noiseShare of the variance
 */
record MemberPrediction(
    OutputTransform transform,
    double magnitude,
    double location,
    double sd,
    double noiseShare,
    Shape shape) {
  /**
   * Cutting moves the mean only within this many standard deviations of a bound, and with this much
   * noise.
   */
  private static final double NEAR = 3;

  private static final double LEAST_NOISE_SHARE = 0.05;

  /** A mean on a bound or beyond it is taken to be this many standard deviations inside. */
  private static final double LEAST_DISTANCE = 0.05;

  /** Even with 3 degrees of freedom, a root is not negative by more scales than this. */
  private static final double FOLD_REACH = 1000;

  /** A symmetric law, and the factor that gives it variance 1. */
  static final class Shape {
    private final ContinuousDistribution law;
    private final double factor;
    private volatile @Nullable TabulatedLaw table;

    private Shape(ContinuousDistribution law, double factor) {
      this.law = law;
      this.factor = factor;
    }

    static Shape of(double degreesOfFreedom) {
      return Double.isInfinite(degreesOfFreedom)
          ? new Shape(NormalDistribution.of(0, 1), 1)
          : new Shape(TDistribution.of(degreesOfFreedom), Math.sqrt(1 - 2 / degreesOfFreedom));
    }

    private TabulatedLaw table() {
      TabulatedLaw known = table;
      if (known == null) {
        known = TabulatedLaw.of(law);
        table = known;
      }
      return known;
    }
  }

  double mean() {
    return magnitude * transform.mean(location, sd);
  }

  double variance() {
    return magnitude * magnitude * transform.variance(location, sd);
  }

  /** The mean and variance of the value, once it is cut to these bounds. */
  double[] moments(Bounds bounds) {
    double low = deviations(bounds.lower());
    double high = deviations(bounds.upper());
    if (!(low > -ClippedMoments.REACH || high < ClippedMoments.REACH) || sd == 0) {
      double mean = bounds.clip(mean());
      return new double[] {mean, mean == mean() || Double.isNaN(mean) ? variance() : 0};
    }
    return ClippedMoments.of(z -> magnitude * transform.back(location + sd * z), low, high, bounds);
  }

  /** How far a bound is from the location, in standard deviations. */
  private double deviations(double bound) {
    double t = transform.forward(bound / magnitude);
    return Double.isNaN(t) ? Double.NEGATIVE_INFINITY : (t - location) / sd;
  }

  /**
   * For a process that was fitted to results which are already within the bounds, such as counts
   * that are often 0. Cutting its noise at the nearer bound would move its mean, so the noise is
   * given the law that keeps the mean and the variance once it is cut.
   */
  MemberPrediction keepingMomentsWithin(Bounds bounds) {
    double mean = mean();
    double deviation = magnitude * sd;
    int inwards = mean - bounds.lower() < bounds.upper() - mean ? 1 : -1;
    double bound = inwards > 0 ? bounds.lower() : bounds.upper();
    double distance = inwards * (mean - bound);
    if (transform != OutputTransform.NONE
        || !(noiseShare > LEAST_NOISE_SHARE && distance < NEAR * deviation)) {
      return this;
    }
    // The emulator's own error is doubt about where the mean is, and is cut as it stands.
    ClippedNormal cut = new ClippedNormal(distance, deviation);
    double kept = Math.max(distance, LEAST_DISTANCE * deviation);
    ClippedNormal matched =
        ClippedNormal.withMoments(
            noiseShare * kept + (1 - noiseShare) * cut.mean(),
            distance > 0
                ? Math.sqrt(noiseShare * deviation * deviation + (1 - noiseShare) * cut.variance())
                : Math.sqrt(cut.variance()));
    return new MemberPrediction(
        OutputTransform.NONE,
        1,
        bound + inwards * matched.location(),
        matched.sd(),
        noiseShare,
        Shape.of(Double.POSITIVE_INFINITY));
  }

  /** Moved and stretched: y becomes shift + stretch · y. Its shape is then symmetric in y. */
  MemberPrediction mapped(double shift, double stretch) {
    return new MemberPrediction(
        OutputTransform.NONE,
        1,
        shift + stretch * mean(),
        stretch * Math.sqrt(variance()),
        noiseShare,
        shape);
  }

  /** The value at this many standard deviations from the location, cut to the bounds. */
  double at(double deviations, Bounds bounds) {
    double t = location + sd * deviations;
    return bounds.clip(magnitude * transform.back(stopsAtZero(bounds) ? Math.max(0, t) : t));
  }

  /** Whether a negative root means the floor. Without a floor, it is squared like any other. */
  private boolean stopsAtZero(Bounds bounds) {
    return transform == OutputTransform.SQRT && bounds.lower() >= 0;
  }

  /** The probability of y or less, for y within the bounds. */
  double cumulative(double y, Bounds bounds) {
    if (transform != OutputTransform.NONE && y < 0) {
      return 0;
    }
    double t = transform.forward(y / magnitude);
    return transform == OutputTransform.SQRT && !stopsAtZero(bounds)
        ? below(t) - below(-t)
        : below(t);
  }

  /**
   * Adds its weight times {@link #cumulative} at y to {@code sums[0]}, and times the density to
   * {@code sums[1]}. NaN at a step.
   */
  void addCumulativeAndDensity(double y, Bounds bounds, double weight, double[] sums) {
    TabulatedLaw table = shape.table();
    double t = transform.forward(y / magnitude);
    double scale = sd * shape.factor;
    double z = (t - location) / scale;
    double slope = transform == OutputTransform.LOG ? y : magnitude * transform.backSlope(t);
    sums[0] += weight * table.cumulative(z);
    sums[1] += weight * table.density(z) / (scale * slope);
    if (transform == OutputTransform.SQRT
        && !stopsAtZero(bounds)
        && t + location < FOLD_REACH * scale) {
      sums[0] -= weight * table.cumulative((-t - location) / scale);
      sums[1] += weight * table.density((-t - location) / scale) / (scale * slope);
    }
  }

  /** The least and the greatest y within this many standard deviations of the location. */
  double[] range(double deviations) {
    double low = location - deviations * sd;
    double high = location + deviations * sd;
    double a = magnitude * transform.back(low);
    double b = Math.min(magnitude * transform.back(high), Double.MAX_VALUE);
    boolean folded = transform == OutputTransform.SQRT && low < 0;
    return new double[] {folded ? 0 : Math.min(a, b), Math.max(a, b)};
  }

  private double below(double t) {
    if (sd == 0) {
      return t >= location ? 1 : 0;
    }
    return shape.law.cumulativeProbability((t - location) / (sd * shape.factor));
  }
}
