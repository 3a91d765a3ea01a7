package dev.sonde.engine.study;

import dev.sonde.config.study.Study;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.SavedSnapshot;
import java.util.List;
import java.util.Optional;

/**
 * Brings a folder's saved snapshot and answer up to its runs, without the loop. The caller must
 * have the turn.
 */
public final class OfflineRefit {
  private OfflineRefit() {}

  /**
   * The answer gets one round of work, which is enough to place runs by, unless it is to be {@code
   * finished}.
   */
  public static Snapshot of(StoredStudy stored, boolean finished) {
    if (stored.runs().stream().noneMatch(run -> run.status() == Run.Status.SUCCEEDED)) {
      return new Snapshot(stored.results(), List.of(), Optional.empty(), 0);
    }
    Study study = stored.study();
    try (ComputeThreads threads = new ComputeThreads()) {
      Snapshot snapshot = stored.refitted(threads);
      SavedSnapshot.of(study.text().emulatorKey(), snapshot).write(stored.folder());
      return study
          .goal()
          .inquiry()
          .map(
              inquiry ->
                  snapshot.with(Optional.of(answer(stored, inquiry, snapshot, finished, threads))))
          .orElse(snapshot);
    }
  }

  private static Answer answer(
      StoredStudy stored,
      GoalInference inquiry,
      Snapshot snapshot,
      boolean finished,
      ComputeThreads threads) {
    Optional<Answer> saved = StoredAnswers.saved(stored.folder(), stored.study());
    if (saved.isPresent()
        && !StoredAnswers.isStale(saved.get(), stored)
        && (!finished || inquiry.stands(saved.get()))) {
      return saved.get();
    }
    Seed seed = CampaignPlans.of(stored.study()).answerSeed();
    Answer answer =
        finished
            ? inquiry.finish(snapshot, saved, seed, threads)
            : inquiry.start(snapshot, saved, seed).settle(threads).result(threads);
    SavedAnswer.write(stored.folder(), stored.study().answerKey(), answer);
    return answer;
  }
}
