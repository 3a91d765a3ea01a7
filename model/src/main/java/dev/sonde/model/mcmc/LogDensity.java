package dev.sonde.model.mcmc;

import java.util.Arrays;

/** An unnormalised log-density on a box. It is −∞ wherever it cannot be computed. */
public interface LogDensity {
  double[] lower();

  double[] upper();

  /** To be overridden where the value alone is cheaper. */
  default double at(double[] position) {
    return at(position, new double[position.length]);
  }

  /** The nearest point of the box. */
  default double[] clamp(double[] point) {
    double[] inside = new double[point.length];
    Arrays.setAll(inside, k -> Math.max(lower()[k], Math.min(upper()[k], point[k])));
    return inside;
  }

  /** Also fills in the gradient, unless the result is −∞. */
  double at(double[] position, double[] gradient);
}
