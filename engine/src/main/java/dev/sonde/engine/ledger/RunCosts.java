package dev.sonde.engine.ledger;

import dev.sonde.model.acquisition.CostBudget;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.Run;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a study's runs have cost, by level of fidelity: as stated, or else in seconds of run time. A
 * run that is out counts at its level's mean.
 */
public final class RunCosts {
  /** Until a level has been timed, it is taken to cost this many times the one below. */
  private static final double GUESSED_RATIO = 10;

  private final InputSpace space;
  private final Fidelity fidelity;
  private final int[] runs;
  private final int[] untimed;
  private final int[] successes;
  private final double[] successSeconds;
  private double seconds;

  RunCosts(InputSpace space, Fidelity fidelity) {
    this.space = space;
    this.fidelity = fidelity;
    runs = new int[fidelity.levels()];
    untimed = new int[runs.length];
    successes = new int[runs.length];
    successSeconds = new double[runs.length];
  }

  /** Empty if the space has no fidelity. */
  public static Optional<RunCosts> of(InputSpace space, List<Run> runs) {
    Optional<RunCosts> costs = space.fidelity().map(fidelity -> new RunCosts(space, fidelity));
    costs.ifPresent(own -> runs.forEach(run -> own.change(run, 1)));
    return costs;
  }

  /** Adds the run, or with −1 takes it out. */
  void change(Run run, int by) {
    if (run.isGiven()) {
      return;
    }
    int level = fidelity.levelOf(space.toUnit(run.inputs()));
    runs[level] += by;
    if (run.started().isEmpty() || run.finished().isEmpty()) {
      untimed[level] += by;
      return;
    }
    double own =
        Math.max(1, Duration.between(run.started().get(), run.finished().get()).toMillis()) / 1e3;
    seconds += by * own;
    if (run.status() == Run.Status.SUCCEEDED) {
      successes[level] += by;
      successSeconds[level] += by * own;
    }
  }

  /** Of one run at each level. */
  public double[] byLevel() {
    if (!fidelity.costs().isEmpty()) {
      return fidelity.costs().stream().mapToDouble(cost -> cost).toArray();
    }
    double[] costs = new double[runs.length];
    for (int level = 0; level < costs.length; level++) {
      costs[level] =
          successes[level] > 0
              ? successSeconds[level] / successes[level]
              : level == 0 ? 1e-3 : GUESSED_RATIO * costs[level - 1];
    }
    return costs;
  }

  public double spent() {
    boolean stated = !fidelity.costs().isEmpty();
    double[] costs = byLevel();
    return (stated ? 0 : seconds)
        + IntStream.range(0, costs.length)
            .mapToDouble(level -> (stated ? runs : untimed)[level] * costs[level])
            .sum();
  }

  CostBudget budget(Optional<Double> limit, int runsLeft) {
    return new CostBudget(
        fidelity, byLevel(), limit.orElse(Double.POSITIVE_INFINITY) - spent(), runsLeft);
  }
}
