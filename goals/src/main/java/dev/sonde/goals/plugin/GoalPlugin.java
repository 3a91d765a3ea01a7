package dev.sonde.goals.plugin;

import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.study.Study;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Optional;

/**
 * All that users see of one goal: its keys, which it reads as a {@link GoalReader}, and its part in
 * each command, route and page. Each method is given only studies of the plug-in's own type.
 *
 * <p>To add a goal, implement this in a new package, and list the class in {@code
 * META-INF/services/dev.sonde.config.goal.GoalReader}. The defaults suit a goal whose answer is the
 * emulators themselves.
 */
public interface GoalPlugin extends GoalReader {
  /** The sentence with which {@code check} confirms what the goal's keys were read as. */
  default Optional<String> checkLine(Study study) {
    return Optional.empty();
  }

  /**
   * The answer in words, for {@code status}, the end of a run, and the dashboard's headline.
   *
   * @param stale whether the answer has missed enough runs to warn of it
   */
  default Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    return Optional.empty();
  }

  /** What the goal adds to {@code status --json}, the OpenAPI document and the metrics. */
  default List<StatusField> statusFields() {
    return List.of();
  }

  /** The goal's tables, in the order of the help. Another goal may use the same names. */
  default List<GoalExport> exports() {
    return List.of();
  }

  default Optional<PredictionColumns> predictionColumns() {
    return Optional.empty();
  }

  default Optional<InferredInputs> inferredInputs(Study study) {
    return Optional.empty();
  }

  default Optional<DashboardTab> tab() {
    return Optional.empty();
  }

  /**
   * The commands to suggest once a study with a successful run has ended, a line each.
   *
   * @param answer the saved one, if there is any
   */
  List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands);

  /**
   * The change that resumes a study which has reached its goal, as in "a higher goal.target-q2".
   */
  String stricterTarget();
}
