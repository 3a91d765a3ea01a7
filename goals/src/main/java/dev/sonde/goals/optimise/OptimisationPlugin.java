package dev.sonde.goals.optimise;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.report.OptimisationSummary;
import dev.sonde.goals.optimise.report.OptimisationView;
import dev.sonde.goals.optimise.report.RankedDesigns;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Optimisation: which design is best, within its constraints? */
public final class OptimisationPlugin implements GoalPlugin {
  @Override
  public String type() {
    return "optimise";
  }

  @Override
  public List<String> otherSpellings() {
    return List.of("optimize");
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return new OptimisationReader(context).read();
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("target-gain");
  }

  @Override
  public Optional<String> checkLine(Study study) {
    OptimisationProblem problem = problem(study);
    List<String> limits = problem.constraints().stream().map(OutputConstraint::text).toList();
    return Optional.of(
        "It %s%s."
            .formatted(
                TextFormat.list(
                    problem.objectives().stream()
                        .map(own -> (own.maximised() ? "maximises " : "minimises ") + own.name())
                        .toList()),
                limits.isEmpty() ? "" : ", with " + TextFormat.list(limits)));
  }

  @Override
  public Optional<AnswerSummary> summary(AnsweredStudy answered, boolean stale) {
    return Optional.of(new OptimisationSummary(designs(answered), stale));
  }

  @Override
  public List<StatusField> statusFields() {
    return List.of(StatusField.object("best", answered -> designs(answered).bestByName()));
  }

  @Override
  public List<GoalExport> exports() {
    return List.of(
        new GoalExport(
            "best",
            "the runs as designs, the best first",
            (answered, csv) -> designs(answered).write(RankedRuns::all, csv)),
        new GoalExport(
            "front",
            "the feasible runs that no other beats in every objective",
            (answered, csv) -> designs(answered).write(RankedRuns::front, csv)));
  }

  @Override
  public Optional<DashboardTab> tab() {
    return Optional.of(
        new DashboardTab(
            "optimise", "Optimum", answered -> new OptimisationView(designs(answered)).data()));
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    return List.of(
        commands.spell("export", problem(study).hasOneObjective() ? "best" : "front"),
        commands.spell("predict", "points.csv") + "   # to try designs on the emulators");
  }

  @Override
  public String stricterTarget() {
    return "a lower goal.target-gain";
  }

  private static RankedDesigns designs(AnsweredStudy answered) {
    return new RankedDesigns(problem(answered.study()), answered);
  }

  private static OptimisationProblem problem(Study study) {
    return ((OptimisationGoal) study.goal()).problem();
  }
}
