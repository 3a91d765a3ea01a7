package dev.sonde.app.status;

import dev.sonde.config.text.TextFormat;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Map;

/** A goal's answer, in words. */
public interface AnswerSummary {
  String text();

  /** The answer in one sentence. */
  String headline();

  /** Sentences. The text has them too. */
  List<String> warnings();

  /** What {@code status --json} gives of it; NaN where there is no figure. */
  Map<String, Object> figures();

  static List<String> staleness(boolean stale, Answer answer) {
    return stale
        ? List.of(
            "It rests on the first %s, and more have ended since."
                .formatted(TextFormat.count(answer.fittedOn(), "run")))
        : List.of();
  }
}
