package dev.sonde.goals.plugin;

import dev.sonde.config.text.TextFormat;
import dev.sonde.model.analysis.Answer;
import java.util.List;

/** A goal's answer, in words. */
public interface AnswerSummary {
  /** The whole summary, as lines for a terminal. */
  String text();

  /** The answer in one sentence. */
  String headline();

  /** A sentence for each reason to doubt the answer. {@link #text} includes them. */
  List<String> warnings();

  /** What {@code export} says after the warnings, such as why a table has no rows. */
  default List<String> exportNotes(FolderCommands commands) {
    return List.of();
  }

  /** The warning that the answer has missed runs, if it is {@code stale}. */
  static List<String> staleness(boolean stale, Answer answer) {
    return stale
        ? List.of(
            "It rests on the first %s, and more have ended since."
                .formatted(TextFormat.count(answer.fittedOn(), "run")))
        : List.of();
  }
}
