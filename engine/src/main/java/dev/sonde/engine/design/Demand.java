package dev.sonde.engine.design;

import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.analysis.Snapshot;

/**
 * All that the {@link ProposalQueue} knows of a study. Each replaces the last, so the queue keeps
 * no account of runs, results or budget of its own.
 *
 * @param context the snapshot, and the points of the runs and proposals that it has no result for
 * @param results how many the analysis has been given; the snapshot may be behind
 * @param nextRun the number that the next proposal will get, which seeds it
 * @param wanted the proposals that a slot or an ask is waiting for
 * @param runsLeft the most proposals that could still be used
 * @param received how many proposals had arrived when this was drawn up
 */
public record Demand(
    AcquisitionContext context,
    InitialDesign initial,
    int results,
    int nextRun,
    int wanted,
    int runsLeft,
    long received,
    Pace pace) {
  int slots() {
    return pace.slots();
  }

  Snapshot snapshot() {
    return context.snapshot();
  }
}
