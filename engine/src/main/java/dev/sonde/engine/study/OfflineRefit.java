package dev.sonde.engine.study;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.store.Journal;
import java.util.Optional;

/**
 * Brings a folder's saved snapshot and answer up to its runs, with no campaign. For the holder of
 * the journal's lease.
 */
public final class OfflineRefit {
  private OfflineRefit() {}

  /** With the answer finished. */
  public static Snapshot of(StoredStudy stored, Journal journal) {
    CampaignPlan plan = CampaignPlans.of(stored.study());
    return of(
        plan,
        plan.schema().results(stored.runs(), journal),
        new AnalysisStore(plan, stored.folder(), journal),
        true);
  }

  /**
   * The answer gets one round of work, which is enough to place runs by, unless it is to be {@code
   * finished}.
   */
  public static Snapshot of(
      CampaignPlan plan, RunResults results, AnalysisStore store, boolean finished) {
    AnalysisStore.Saved saved = store.load();
    try (ComputeThreads threads = new ComputeThreads()) {
      Snapshot snapshot =
          Analysis.restore(plan, results, saved.snapshot(), threads).refitted(threads).snapshot();
      if (snapshot.isEmpty()) {
        return snapshot;
      }
      store.save(snapshot);
      Optional<GoalInference> inference = plan.goal().inference();
      if (inference.isEmpty()) {
        return snapshot;
      }
      Optional<Answer> standing =
          saved
              .answer()
              .filter(
                  old ->
                      old.fittedOn() == results.size()
                          && (!finished || inference.get().stands(old)));
      if (standing.isPresent()) {
        return snapshot.with(standing);
      }
      Answer answer =
          finished
              ? ProgressNotes.finishing(
                  inference.get(), snapshot, saved.answer(), plan.answerSeed(), threads)
              : inference
                  .get()
                  .start(snapshot, saved.answer(), plan.answerSeed())
                  .settle(threads)
                  .result(threads);
      store.save(answer);
      return snapshot.with(Optional.of(answer));
    }
  }
}
