package dev.sonde.goals.invert;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.report.InversionSummary;
import dev.sonde.goals.invert.report.InversionTables;
import dev.sonde.goals.invert.report.InversionView;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.emulator.RunResults.Result;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Inversion: how do the unobserved inputs vary from case to case? */
public final class InversionPlugin implements GoalPlugin {
  @Override
  public String type() {
    return "invert";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return new InversionReader(context).read();
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("alpha", "target-shift", "observations");
  }

  @Override
  public Optional<String> checkLine(Study study) {
    InversionProblem problem = ((InversionGoal) study.goal()).problem();
    return Optional.of(
        "It inverts %s for %s."
            .formatted(
                TextFormat.count(problem.observations().size(), "observation"),
                IntStream.range(0, problem.dimension())
                    .mapToObj(k -> problem.input(k).name())
                    .collect(Collectors.joining(", "))));
  }

  @Override
  public Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    InversionGoal goal = answered.goal(InversionGoal.class);
    return Optional.of(
        new InversionSummary(
            goal.problem(), goal.sampling(), answered.answer(InversionAnswer.class), stale));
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
            "each mean, sd and correlation, with its interval and checks",
            InversionTables::summary),
        export("draws", "of those, by chain", InversionTables::draws),
        export(
            "predictive",
            "draws of the unobserved inputs in a new case",
            InversionTables::predictive),
        export(
            "unobserved", "each observation's own unobserved inputs", InversionTables::unobserved),
        export(
            "check", "each measurement beside what is predicted for it", InversionTables::check));
  }

  private static GoalExport export(String name, String help, Consumer<InversionTables> table) {
    return new GoalExport(
        name,
        help,
        (answered, csv) ->
            table.accept(
                new InversionTables(
                    answered.goal(InversionGoal.class).problem(),
                    answered.answer(InversionAnswer.class),
                    answered.seed(),
                    csv)));
  }

  @Override
  public Optional<DashboardTab> tab() {
    return Optional.of(new DashboardTab("invert", "Inversion", InversionPlugin::chartData));
  }

  private static InversionView.Charts chartData(AnsweredStudy answered) {
    return new InversionView(
            answered.goal(InversionGoal.class).problem(),
            answered.answer(InversionAnswer.class),
            answered.seed().branch("prior"))
        .data();
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    return List.of(
        commands.spell("export", "draws") + "   # or summary, predictive, unobserved, check, runs");
  }

  @Override
  public String stricterTarget() {
    return "a lower goal.target-shift";
  }
}
