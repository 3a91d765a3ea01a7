package dev.sonde.model.goal;

import java.time.Duration;
import java.util.Optional;

/**
 * What a study may spend.
 *
 * @param runs those that sonde starts, initial and failed ones included
 * @param initial the size of the Latin hypercube that comes first
 * @param cost of all those runs, in the unit of a fidelity's costs; in seconds if those are
 *     measured
 */
public record Budget(
    int runs, Optional<Integer> initial, Optional<Duration> time, Optional<Double> cost) {
  public Budget(int runs, Optional<Integer> initial, Optional<Duration> time) {
    this(runs, initial, time, Optional.empty());
  }

  public Budget withRuns(int other) {
    return new Budget(other, initial, time, cost);
  }

  /**
   * By default, enough for a first guess at the length scales, less what earlier runs give. Each of
   * a category's levels gets two runs, within half the budget.
   */
  public int initialRuns(int dimension, int levels, int earlierRuns) {
    int usual = Math.min(10 * dimension, Math.max(dimension + 2, (runs + earlierRuns) / 4));
    int wanted = Math.max(usual, Math.max(levels, Math.min(2 * levels, (runs + earlierRuns) / 2)));
    return Math.min(runs, initial.orElse(Math.max(0, wanted - earlierRuns)));
  }

  /**
   * How many of the runs that are left the cost allows, if they cost as much as those that were
   * made.
   */
  public int runsAffordable(int runsLeft, int made, double spent) {
    return cost.filter(any -> spent > 0)
        .map(limit -> (int) Math.max(0, Math.min(runsLeft, made * (limit / spent - 1))))
        .orElse(runsLeft);
  }

  /** What is left of the time, if there is a limit. Never negative. */
  public Optional<Duration> timeAllowed(Duration spent) {
    return time.map(limit -> limit.compareTo(spent) < 0 ? Duration.ZERO : limit.minus(spent));
  }
}
