package dev.sonde.model.acquisition;

import dev.sonde.model.Limits;
import dev.sonde.model.analysis.Snapshot;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A rule for where to run next. */
public interface Criterion {
  /** As the study file spells it. */
  String name();

  /**
   * A point of the unit cube that has not been run and is not in flight, or else one of a
   * stochastic study's {@link RepeatCandidates}.
   */
  double[] propose(AcquisitionContext context, UniformRandomProvider rng);

  /**
   * Up to so many such points at once, each allowing for those before it, for slots that free up
   * faster than {@link #propose} searches. It may give none.
   */
  default List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    return List.of(propose(context, rng));
  }

  /** The criterion whose {@link #proposeBatch} serves for this one. */
  default Criterion forBatches() {
    return this;
  }

  /** False while it has nothing to go by, so that a more general criterion must serve. */
  default boolean canPropose(Snapshot snapshot) {
    return !needsEmulators() || !snapshot.isEmpty();
  }

  /** The most runs that it can take: fewer than a study may have, if repeats add to its cost. */
  default int mostRuns() {
    return Limits.RUNS;
  }

  /**
   * Whether it picks the level of fidelity too. If not, it proposes at the top level, and {@link
   * LevelChoice} may lower that.
   */
  default boolean choosesLevel() {
    return false;
  }

  /** False if it can propose before any run has succeeded, and gains nothing from a fresher fit. */
  default boolean needsEmulators() {
    return true;
  }
}
