package dev.sonde.app.status;

import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.analysis.Answer;

/** Puts the answer of a study into words. */
public final class AnswerSummaries {
  private AnswerSummaries() {}

  public static AnswerSummary of(StoredStudy stored, Answer answer) {
    // A running study's answer is always a few runs behind.
    boolean stale =
        answer.fittedOn()
            < (stored.folder().isInUse() ? 0.8 : 1) * StoredAnswers.informative(stored);
    return stored.study().goal() instanceof InversionGoal invert
        ? new InversionSummary(invert, (InversionAnswer) answer, stale)
        : new MatchSummary(
            ((HistoryMatchGoal) stored.study().goal()).problem(), (MatchAnswer) answer, stale);
  }
}
