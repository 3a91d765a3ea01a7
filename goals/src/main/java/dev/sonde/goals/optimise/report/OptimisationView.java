package dev.sonde.goals.optimise.report;

import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** An optimisation's best against its runs, and its front. */
public record OptimisationView(RankedDesigns designs) {
  /**
   * All that the tab shows.
   *
   * @param table as in the summary, with its header first
   */
  public record Charts(
      List<String> objectives,
      List<List<String>> table,
      List<String> notes,
      List<Design> designs,
      List<Step> progress) {}

  /** {@code values} are by objective. */
  public record Design(int run, double[] values, boolean feasible, boolean onFront) {}

  /** A run that improved on those before it, with the best value, or the hypervolume, after it. */
  public record Step(int run, double value) {}

  public Charts data() {
    OptimisationProblem problem = designs.problem();
    RankedRuns runs = designs.answer().runs();
    OptimisationSummary summary = new OptimisationSummary(designs, false);
    return new Charts(
        problem.objectives().stream().map(Objective::name).toList(),
        summary.rows(),
        summary.notes(),
        IntStream.range(0, runs.all().size())
            .mapToObj(
                rank -> {
                  JudgedRun run = runs.all().get(rank);
                  return new Design(
                      run.run(),
                      problem.objectives().stream()
                          .mapToDouble(own -> run.values()[own.output()])
                          .toArray(),
                      run.feasible(),
                      rank < runs.frontSize());
                })
            .toList(),
        progress(problem, runs));
  }

  private List<Step> progress(OptimisationProblem problem, RankedRuns runs) {
    List<Step> steps = new ArrayList<>();
    double[][] front = {};

    for (JudgedRun run :
        runs.all().stream()
            .filter(JudgedRun::feasible)
            .sorted(Comparator.comparingInt(JudgedRun::run))
            .toList()) {
      double[][] losses = {problem.losses(run.values())};
      if (ParetoFront.improves(losses[0], front)) {
        double[][] joined = Points.join(front, losses);
        front = Points.pick(joined, ParetoFront.indices(joined));
        double volume = ParetoFront.hypervolume(front, designs.answer().reference());
        steps.add(
            new Step(
                run.run(),
                problem.hasOneObjective()
                    ? problem.objectives().get(0).loss(losses[0][0])
                    : volume));
      }
    }
    return steps;
  }
}
