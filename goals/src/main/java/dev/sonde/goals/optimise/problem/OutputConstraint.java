package dev.sonde.goals.optimise.problem;

import dev.sonde.simulators.text.NumberText;

/**
 * The closed interval that an output must lie in. One end may be infinite.
 *
 * @param output its place among {@link OptimisationProblem#outputs}
 */
public record OutputConstraint(int output, String name, double lower, double upper) {
  /** A noisy output meets a limit if its mean does by this many sds, so with a chance of 90%. */
  private static final double NOISY_MARGIN = 1.28;

  /** The {@link #excess(double)} of a mean that is known only to this sd. */
  public double excess(double mean, double sd) {
    return excess(mean) + NOISY_MARGIN * sd;
  }

  /** How far a value is outside the interval; negative inside it. */
  public double excess(double value) {
    return Math.max(lower - value, value - upper);
  }

  /** As in "stress ≤ 250". */
  public String text() {
    return Double.isInfinite(upper)
        ? name + " ≥ " + NumberText.format(lower)
        : (Double.isFinite(lower) ? NumberText.format(lower) + " ≤ " : "")
            + name
            + " ≤ "
            + NumberText.format(upper);
  }
}
