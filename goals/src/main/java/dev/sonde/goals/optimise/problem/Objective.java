package dev.sonde.goals.optimise.problem;

/**
 * An output that is to be as small, or as large, as possible.
 *
 * @param output its place among {@link OptimisationProblem#outputs}
 */
public record Objective(int output, String name, boolean maximised) {
  /** The value with the sign under which less is better. It is its own inverse. */
  public double loss(double value) {
    return maximised ? -value : value;
  }
}
