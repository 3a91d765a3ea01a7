package dev.sonde.engine.analysis;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.store.AnswerStore;
import dev.sonde.store.Journal;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import java.util.Optional;

/**
 * Saves the analysis of one line of results, and reads it back. Once earlier results have changed
 * it saves no more, so a fit that was under way then cannot pass for a current one. Any thread may
 * call it.
 */
public final class AnalysisStore {
  private final CampaignPlan plan;
  private final StudyFolder folder;
  private final Journal journal;
  private final AnswerStore answers;
  private boolean discarded;

  /** What an analysis can start from. */
  public record Saved(Optional<SavedSnapshot> snapshot, Optional<Answer> answer) {
    public static final Saved NONE = new Saved(Optional.empty(), Optional.empty());
  }

  public AnalysisStore(CampaignPlan plan, StudyFolder folder, Journal journal) {
    this.plan = plan;
    this.folder = folder;
    this.journal = journal;
    answers = new AnswerStore(folder, journal, plan.answerKey());
  }

  /** Also journals the saved answer's steps, which the first release kept nowhere else. */
  public Saved load() {
    return new Saved(
        SavedSnapshot.read(folder, plan.snapshotKey()),
        plan.goal()
            .inference()
            .flatMap(inference -> answers.read(inference.answerType()))
            .map(answers::journalSteps));
  }

  public synchronized void save(Snapshot snapshot) {
    if (!discarded) {
      SavedSnapshot.of(plan.snapshotKey(), snapshot).write(folder);
    }
  }

  public synchronized void save(Answer answer) {
    if (!discarded) {
      answers.write(answer);
    }
  }

  /** Voids what is saved, before results change. Returns the store for the changed results. */
  public synchronized AnalysisStore discard() {
    discarded = true;
    folder.discardAnalysis(journal);
    return new AnalysisStore(plan, folder, journal);
  }
}
