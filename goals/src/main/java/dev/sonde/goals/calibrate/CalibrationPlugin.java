package dev.sonde.goals.calibrate;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.report.CalibrationSummary;
import dev.sonde.goals.calibrate.report.CalibrationTables;
import dev.sonde.goals.calibrate.report.CalibrationView;
import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.emulator.RunResults.Result;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Calibration: what are the fixed parameters, and what does the model then predict? */
public final class CalibrationPlugin implements GoalPlugin {
  @Override
  public String type() {
    return "calibrate";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return new CalibrationReader(context).read();
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("target-shift", "observations");
  }

  @Override
  public Optional<String> checkLine(Study study) {
    CalibrationProblem problem = problem(study);
    List<String> conditions = problem.conditionSpace().names();
    return Optional.of(
        "It calibrates %s on %s%s."
            .formatted(
                TextFormat.list(problem.parameterSpace().names()),
                TextFormat.list(
                    problem.outputs().stream()
                        .map(
                            output ->
                                TextFormat.count(output.readings().size(), "measurement")
                                    + " of "
                                    + output.name())
                        .toList()),
                conditions.isEmpty()
                    ? ""
                    : ", with the conditions " + TextFormat.list(conditions)));
  }

  @Override
  public Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    CalibrationGoal goal = answered.goal(CalibrationGoal.class);
    return Optional.of(
        new CalibrationSummary(
            goal.problem(),
            goal.effectiveDraws(),
            answered.answer(CalibrationAnswer.class),
            answered.runs(),
            stale));
  }

  @Override
  public List<StatusField> statusFields() {
    return PosteriorAnswer.statusFields();
  }

  @Override
  public List<GoalExport> exports() {
    return List.of(
        export(
            "summary",
            "each parameter and unknown noise, with its interval and checks",
            CalibrationTables::summary),
        export("draws", "of those, jointly, by chain", CalibrationTables::draws),
        export(
            "predictive",
            "each output and cell, as a new measurement may find it",
            CalibrationTables::predictive),
        export(
            "check", "each measurement beside what is predicted for it", CalibrationTables::check));
  }

  private static GoalExport export(String name, String help, Consumer<CalibrationTables> table) {
    return new GoalExport(
        name,
        help,
        (answered, csv) ->
            table.accept(new CalibrationTables(problem(answered.study()), answered, csv)));
  }

  @Override
  public Optional<InferredInputs> inferredInputs(Study study) {
    return Optional.of(new CalibratedInputs(problem(study)));
  }

  @Override
  public Optional<DashboardTab> tab() {
    return Optional.of(
        new DashboardTab(
            "calibrate",
            "Calibration",
            answered ->
                new CalibrationView(
                        problem(answered.study()),
                        answered.answer(CalibrationAnswer.class),
                        answered.seed())
                    .data()));
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    List<String> conditions = problem(study).conditionSpace().names();
    return List.of(
        commands.spell("export", "draws") + "   # or summary, check, runs",
        conditions.isEmpty()
            ? commands.spell("export", "predictive") + "   # every output, with its band"
            : commands.spell("predict", "points.csv")
                + "   # with only "
                + TextFormat.list(conditions)
                + ", for the posterior's prediction");
  }

  @Override
  public String stricterTarget() {
    return "a lower goal.target-shift";
  }

  private static CalibrationProblem problem(Study study) {
    return ((CalibrationGoal) study.goal()).problem();
  }
}
