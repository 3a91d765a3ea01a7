package dev.sonde.engine.analysis;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import java.util.Optional;

/**
 * Decides when a goal's inference does another round, and on which snapshot. It does one on each
 * fresh fit, and goes on until the answer is finished once nothing newer has come for a while. In
 * lock-step it goes on only once the runs are over, so that the same seed gives the same runs. For
 * one thread.
 */
public final class AnswerSchedule {
  private final boolean live;
  private Snapshot latest = Snapshot.EMPTY;
  private Snapshot followed = Snapshot.EMPTY;
  private Optional<Answer> answer;
  private boolean working;
  private boolean concluding;
  private boolean quiet;

  /** A saved answer stands only if it has seen exactly these results, and the goal accepts it. */
  public AnswerSchedule(CampaignPlan plan, Optional<Answer> saved, RunResults results) {
    live = plan.batch().isEmpty();
    answer =
        saved.filter(
            old ->
                old.fittedOn() == results.size()
                    && plan.goal().inference().orElseThrow().stands(old));
  }

  public void consider(Snapshot snapshot) {
    quiet &= snapshot.isSameRevision(latest);
    latest = snapshot;
    concluding = false;
  }

  /**
   * Nothing has come for a while. Until then, a further round would only hold up the next fit's.
   */
  public void quieten() {
    quiet |= !working;
  }

  /** No more runs will start, and the finished answer is wanted. */
  public void conclude() {
    concluding = true;
  }

  public boolean isConcluding() {
    return concluding;
  }

  /** Ends the round. Returns whether it has changed the answer. */
  public boolean answered(Answer found) {
    boolean changed = !answer.equals(Optional.of(found));
    answer = Optional.of(found);
    working = false;
    return changed;
  }

  public Optional<Answer> answer() {
    return answer;
  }

  /** The latest snapshot, with the latest answer. */
  public Snapshot snapshot() {
    return latest.with(answer);
  }

  /** The snapshot for a round that is due now, which then counts as under way. */
  public Optional<Snapshot> beginRound() {
    if (working || latest.isEmpty()) {
      return Optional.empty();
    }
    boolean fresh =
        latest.fittedOn() > Math.max(followed.fittedOn(), answer.map(Answer::fittedOn).orElse(0));
    if (fresh && (live || latest.isFitted())) {
      followed = latest;
      working = true;
    } else {
      working =
          latest.isFitted()
              && ((live && quiet) || concluding)
              && answer.filter(found -> !found.finished()).isPresent();
    }
    return working ? Optional.of(followed) : Optional.empty();
  }
}
