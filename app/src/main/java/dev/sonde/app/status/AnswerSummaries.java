package dev.sonde.app.status;

import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.analysis.Answer;
import java.util.Optional;

/** Puts the answer of a study into words. */
public final class AnswerSummaries {
  /** A running study's answer is always a few runs behind, so it need only have seen this share. */
  private static final double FRESH_SHARE_WHILE_RUNNING = 0.8;

  private AnswerSummaries() {}

  public static Optional<AnswerSummary> of(StoredStudy stored, Answer answer) {
    double freshShare = stored.folder().isInUse() ? FRESH_SHARE_WHILE_RUNNING : 1;
    boolean stale = answer.fittedOn() < freshShare * StoredAnswers.informative(stored);
    return GoalPlugins.of(stored.study()).summary(answered(stored, answer), stale);
  }

  public static AnsweredStudy answered(StoredStudy stored, Answer answer) {
    return new AnsweredStudy(stored.study(), stored.runs(), answer, stored::snapshot);
  }
}
