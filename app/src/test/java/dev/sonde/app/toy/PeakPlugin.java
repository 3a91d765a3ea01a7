package dev.sonde.app.toy;

import dev.sonde.config.goal.CriterionReader;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Optional;

/** A goal that only the tests have. Its export has the name of a built-in goal's, on purpose. */
public final class PeakPlugin implements GoalPlugin {
  private record PeakSummary(PeakAnswer answer, boolean stale) implements AnswerSummary {
    @Override
    public String text() {
      return headline();
    }

    @Override
    public String headline() {
      return "The peak is at %s.".formatted(TextFormat.rounded(answer.position(), 3));
    }

    @Override
    public List<String> warnings() {
      return AnswerSummary.staleness(stale, answer);
    }
  }

  @Override
  public String type() {
    return "peak";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    int steps =
        context.block().optional("steps").flatMap(setting -> setting.integer(2, 1000)).orElse(100);
    return Optional.of(
        new Result(
            new PeakGoal(
                context.space().inputs().get(0),
                steps,
                new CriterionReader(context).among(List.of()))));
  }

  @Override
  public Optional<String> checkLine(Study study) {
    return Optional.of(
        "It seeks the peak in %d steps.".formatted(((PeakGoal) study.goal()).steps()));
  }

  @Override
  public Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    return Optional.of(new PeakSummary(answered.answer(PeakAnswer.class), stale));
  }

  @Override
  public List<StatusField> statusFields() {
    return List.of(StatusField.number("peak_height", PeakAnswer.class, PeakAnswer::height));
  }

  @Override
  public List<GoalExport> exports() {
    return List.of(
        new GoalExport(
            "best",
            "the peak, 100% of the way up",
            (answered, csv) -> {
              PeakAnswer answer = answered.answer(PeakAnswer.class);
              csv.row(List.of("position", "height"));
              csv.row(List.of(answer.position(), answer.height()));
            }));
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    return List.of(commands.spell("export", "best") + "   # the peak");
  }

  @Override
  public String stricterTarget() {
    return "more goal.steps";
  }
}
