package dev.sonde.model.acquisition;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a criterion knows.
 *
 * @param inFlight runs whose results the snapshot is still to get
 * @param abandoned runs that gave no result and say nothing of their point, like cancelled ones
 * @param costs present if there is a fidelity; the runs in flight are paid for
 * @param stochastic whether a point may be run again; see {@link RepeatCandidates}
 */
public record AcquisitionContext(
    InputSpace space,
    Snapshot snapshot,
    double[][] inFlight,
    double[][] abandoned,
    boolean stochastic,
    Optional<CostBudget> costs) {
  /** Allowing for points costs their number cubed, so only so many of the latest count. */
  private static final int MOST_PENDING = 1536;

  /** For a simulator that gives the same result each time. */
  public AcquisitionContext(
      InputSpace space, Snapshot snapshot, double[][] inFlight, double[][] abandoned) {
    this(space, snapshot, inFlight, abandoned, false);
  }

  /** For a space with no fidelity. */
  public AcquisitionContext(
      InputSpace space,
      Snapshot snapshot,
      double[][] inFlight,
      double[][] abandoned,
      boolean stochastic) {
    this(space, snapshot, inFlight, abandoned, stochastic, Optional.empty());
  }

  public AcquisitionContext withSnapshot(Snapshot other) {
    return new AcquisitionContext(space, other, inFlight, abandoned, stochastic, costs);
  }

  /** With these runs in flight too. */
  public AcquisitionContext after(double[]... more) {
    return new AcquisitionContext(
        space,
        snapshot,
        Points.join(inFlight, more),
        abandoned,
        stochastic,
        costs.map(budget -> budget.after(more)));
  }

  /** Every point that has been proposed. */
  public double[][] visited() {
    return Points.join(
        Points.join(RunResults.points(snapshot.results().all()), inFlight), abandoned);
  }

  /**
   * The same at the top level of any fidelity, for a criterion that goes by distance: a run at any
   * level counts as near.
   */
  public double[][] visitedPlaces() {
    double[][] visited = visited();
    return space.fidelity().map(fidelity -> fidelity.at(fidelity.top(), visited)).orElse(visited);
  }

  /** The probability that a run at each point succeeds. */
  public double[] successProbabilities(double[][] points) {
    return snapshot.successProbabilities(points);
  }

  /**
   * Points with no result that need no run: those in flight, and then failures in regions that
   * fail, where the variance would otherwise draw run after run. A stray failure leaves its gap
   * open.
   */
  public double[][] pendingPoints() {
    return Points.join(latest(inFlight), failingPoints());
  }

  /** The failures among the {@link #pendingPoints}. */
  public double[][] failingPoints() {
    double[][] failed = latest(RunResults.points(snapshot.results().failures()));
    double[] chances = successProbabilities(failed);
    return Points.pick(
        failed, IntStream.range(0, failed.length).filter(i -> chances[i] < 0.5).toArray());
  }

  private static double[][] latest(double[][] points) {
    return Arrays.copyOfRange(points, Math.max(0, points.length - MOST_PENDING), points.length);
  }
}
