package dev.sonde.model.space;

import org.apache.commons.statistics.distribution.ContinuousDistribution;

/** How an input is distributed over its range. */
public interface Distribution {
  /** The value below which this share lies. */
  double quantile(double probability);

  /** The law, given that it falls in the range. */
  static Distribution cut(ContinuousDistribution law, double lower, double upper) {
    double below = law.cumulativeProbability(lower);
    double above = law.survivalProbability(upper);
    double inside = law.probability(lower, upper);
    // In the upper tail only the survival function keeps its digits.
    return below < 0.5
        ? p -> law.inverseCumulativeProbability(Math.min(1, below + p * inside))
        : p -> law.inverseSurvivalProbability(Math.min(1, above + (1 - p) * inside));
  }

  /** A law on [0, 1], stretched over the range. */
  static Distribution stretched(ContinuousDistribution law, double lower, double upper) {
    return p -> lower + (upper - lower) * law.inverseCumulativeProbability(p);
  }
}
