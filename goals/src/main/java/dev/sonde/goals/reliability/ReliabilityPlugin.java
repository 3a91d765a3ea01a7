package dev.sonde.goals.reliability;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.ProbabilityText;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.goals.reliability.report.ReliabilitySummary;
import dev.sonde.goals.reliability.report.ReliabilityTables;
import dev.sonde.goals.reliability.report.ReliabilityView;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Reliability: how likely is failure, when it is rare? */
public final class ReliabilityPlugin implements GoalPlugin {
  @Override
  public String type() {
    return "reliability";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return new ReliabilityReader(context).read();
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("target-error");
  }

  @Override
  public Optional<String> checkLine(Study study) {
    return Optional.of("It finds the probability that %s.".formatted(problem(study).text()));
  }

  @Override
  public Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    return Optional.of(new ReliabilitySummary(problem(answered.study()), answer(answered), stale));
  }

  @Override
  public List<StatusField> statusFields() {
    return List.of(
        field("failure_probability", ProbabilityText::value)
            .withGauge("The probability of failure, or a bound on it."),
        field("failure_lower", ProbabilityText::lower),
        field("failure_upper", ProbabilityText::upper));
  }

  private static StatusField field(String key, ToDoubleFunction<ProbabilityText> figure) {
    return StatusField.number(
        key,
        ReliabilityAnswer.class,
        answer -> figure.applyAsDouble(ProbabilityText.of(answer.estimate())));
  }

  @Override
  public List<GoalExport> exports() {
    return List.of(
        new GoalExport(
            "failure",
            "the probability, its 95% interval and the reliability index",
            (answered, csv) -> tables(answered, csv).failure()),
        new GoalExport(
            "design-points",
            "each failure region's most likely point, and its share",
            (answered, csv) -> tables(answered, csv).designPoints()));
  }

  private static ReliabilityTables tables(AnsweredStudy answered, CsvWriter csv) {
    return new ReliabilityTables(problem(answered.study()), answer(answered), csv);
  }

  @Override
  public Optional<DashboardTab> tab() {
    return Optional.of(
        new DashboardTab(
            "reliability",
            "Reliability",
            answered -> new ReliabilityView(problem(answered.study()), answer(answered)).data()));
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    return List.of(commands.spell("export", "failure") + "   # or design-points, runs");
  }

  @Override
  public String stricterTarget() {
    return "a lower goal.target-error";
  }

  private static ReliabilityAnswer answer(AnsweredStudy answered) {
    return answered.answer(ReliabilityAnswer.class);
  }

  private static ReliabilityProblem problem(Study study) {
    return ((ReliabilityGoal) study.goal()).problem();
  }
}
