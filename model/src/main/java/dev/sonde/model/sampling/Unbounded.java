package dev.sonde.model.sampling;

import java.util.Arrays;

/** A density on a box, carried to all of space by a logit of each coordinate, with its Jacobian. */
record Unbounded(LogDensity bounded) {
  /** A point on a face is taken this far inside, as a share of the box. */
  private static final double MARGIN = 1e-9;

  double[] free(double[] position) {
    double[] free = new double[position.length];
    for (int k = 0; k < free.length; k++) {
      double share =
          Math.max(MARGIN, Math.min(1 - MARGIN, (position[k] - bounded.lower()[k]) / width(k)));
      free[k] = Math.log(share / (1 - share));
    }
    return free;
  }

  double[] position(double[] free) {
    double[] position = new double[free.length];
    Arrays.setAll(
        position,
        k -> Math.min(bounded.upper()[k], bounded.lower()[k] + width(k) * share(free[k])));
    return position;
  }

  double at(double[] free, double[] gradient) {
    double value = bounded.at(position(free), gradient);
    for (int k = 0; k < free.length; k++) {
      double share = share(free[k]);
      value += Math.log(share * (1 - share));
      gradient[k] = gradient[k] * width(k) * share * (1 - share) + 1 - 2 * share;
    }
    return value;
  }

  private double width(int k) {
    return bounded.upper()[k] - bounded.lower()[k];
  }

  private static double share(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }
}
