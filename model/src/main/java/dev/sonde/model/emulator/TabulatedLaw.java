package dev.sonde.model.emulator;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The distribution function of a symmetric law with a scale near 1, by cubic Hermite interpolation.
 * It is within 10⁻⁹, and thirty times as fast as Student's t by the incomplete beta function.
 */
final class TabulatedLaw {
  private static final int STEPS_PER_UNIT = 64;
  private static final int REACH = 8;

  /** A live study's degrees of freedom change with every run. */
  private static final int MOST_KEPT = 256;

  private static final Map<Double, TabulatedLaw> KEPT =
      Collections.synchronizedMap(new HashMap<>());

  private final ContinuousDistribution law;

  /** From 0 upwards: the chance of more, and the density times the step. */
  private final double[] tails = new double[REACH * STEPS_PER_UNIT + 1];

  private final double[] slopes = new double[tails.length];

  private TabulatedLaw(ContinuousDistribution law) {
    this.law = law;
    Arrays.setAll(tails, i -> law.survivalProbability((double) i / STEPS_PER_UNIT));
    Arrays.setAll(slopes, i -> law.density((double) i / STEPS_PER_UNIT) / STEPS_PER_UNIT);
  }

  static TabulatedLaw of(ContinuousDistribution law) {
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        law instanceof TDistribution t ? t.getDegreesOfFreedom() : Double.POSITIVE_INFINITY,
        key -> new TabulatedLaw(law));
  }

  double cumulative(double z) {
    double steps = Math.abs(z) * STEPS_PER_UNIT;
    if (!(steps < tails.length - 1)) {
      // The root of an output is often thousands of sds from zero.
      return tails[tails.length - 1] < 1e-10 && Math.abs(z) > REACH
          ? (z > 0 ? 1 : 0)
          : law.cumulativeProbability(z);
    }
    int i = (int) steps;
    double u = steps - i;
    double fall = tails[i] - tails[i + 1];
    double tail =
        tails[i]
            - u
                * (slopes[i]
                    + u
                        * (3 * fall
                            - 2 * slopes[i]
                            - slopes[i + 1]
                            + u * (slopes[i] + slopes[i + 1] - 2 * fall)));
    return z > 0 ? 1 - tail : tail;
  }

  /** Only to 10⁻⁴, which is enough to step by. */
  double density(double z) {
    double steps = Math.abs(z) * STEPS_PER_UNIT;
    int i = (int) steps;
    return steps < slopes.length - 1
        ? STEPS_PER_UNIT * (slopes[i] + (steps - i) * (slopes[i + 1] - slopes[i]))
        : 0;
  }
}
