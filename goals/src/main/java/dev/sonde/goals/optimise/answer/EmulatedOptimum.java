package dev.sonde.goals.optimise.answer;

import dev.sonde.goals.optimise.criteria.ImprovementScores;
import dev.sonde.goals.optimise.criteria.LogScore;
import dev.sonde.goals.optimise.criteria.MixedInputClimb;
import dev.sonde.goals.optimise.criteria.MultistartSearch;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves the problem with the emulators' means in place of the simulator. */
record EmulatedOptimum(OptimisationProblem problem, Snapshot snapshot, RankedRuns runs, Seed seed) {
  /** Shares of an output's spread: a gain that counts, and a slack that does not. */
  private static final double NOTABLE_GAIN = 1e-3;

  private static final double NO_SLACK = 1e-4;

  /** A front is not found as exactly as one optimum. */
  private static final double NO_SLACK_ON_A_FRONT = 0.01;

  /** While no run is feasible, it is any design that would be. Empty if they find none. */
  Optional<UntriedDesign> design() {
    LogScore score = new ImprovementScores(problem, snapshot, runs).ofMeans();
    LogScore guide = new ImprovementScores(problem, snapshot, runs).now(ImprovementScores.FEW, 1);
    MixedInputClimb climb = new MixedInputClimb(problem.space(), visited(), score);
    // The means alone make a landscape of cliffs, so the climbs start where a run would be made.
    Stream<double[]> starts =
        Stream.concat(
            runs.best().stream().map(JudgedRun::point),
            new MultistartSearch(problem, runs, visited())
                .peaks(guide, score, any -> true, seed.rng()).stream()
                    .limit(3)
                    .map(MixedInputClimb.Peak::point));
    return starts
        .map(start -> problem.space().snapped(start)[0])
        .flatMap(start -> Stream.of(climb.from(start, true), climb.from(start, false)))
        .max(Comparator.comparingDouble(MixedInputClimb.Peak::score))
        .map(peak -> UntriedDesign.at(peak.point(), problem, snapshot))
        .filter(this::meetsItsConstraints);
  }

  /** The optimum is on a limit, and the mixture's mean may be a little beyond it. */
  private boolean meetsItsConstraints(UntriedDesign design) {
    return problem.constraints().stream()
        .allMatch(
            own ->
                own.excess(design.means()[own.output()])
                    <= NO_SLACK * spread(own.output()) + 0.1 * design.sds()[own.output()]);
  }

  /** The constraints with no slack at this design, or without which a better one lies near it. */
  List<Integer> binding(UntriedDesign design) {
    Objective objective = problem.objectives().get(0);
    return indices()
        .filter(
            k -> {
              OutputConstraint constraint = problem.constraints().get(k);
              int j = constraint.output();
              if (constraint.excess(design.means()[j]) >= -NO_SLACK * spread(j)) {
                return true;
              }
              OptimisationProblem relaxed = keeping(indices().filter(i -> !i.equals(k)).toList());
              LogScore score = new ImprovementScores(relaxed, snapshot, runs).ofMeans();
              double[] freed =
                  new MixedInputClimb(problem.space(), visited(), score)
                      .from(design.point(), true)
                      .point();
              double[] means = UntriedDesign.at(freed, problem, snapshot).means();
              return constraint.excess(means[j]) > 0
                  && problem.losses(design.means())[0] - problem.losses(means)[0]
                      > NOTABLE_GAIN * spread(objective.output());
            })
        .toList();
  }

  List<Integer> bindingOnTheFront() {
    return indices()
        .filter(
            k -> {
              OutputConstraint constraint = problem.constraints().get(k);
              int j = constraint.output();
              double slack = NO_SLACK_ON_A_FRONT * spread(j);
              return runs.front().stream()
                  .anyMatch(run -> constraint.excess(run.values()[j]) + 2 * run.sds()[j] >= -slack);
            })
        .toList();
  }

  /**
   * For a problem with no design: constraints that have none, but would without any one of them.
   */
  List<Integer> conflicting() {
    List<Integer> conflict = indices().toList();
    for (int k : conflict) {
      List<Integer> others = conflict.stream().filter(i -> i != k).toList();
      if (!others.isEmpty() && !canBeMet(keeping(others))) {
        conflict = others;
      }
    }
    return conflict;
  }

  private boolean canBeMet(OptimisationProblem part) {
    RankedRuns ranked = RankedRuns.of(part, snapshot);
    return ranked.best().isPresent()
        || new EmulatedOptimum(part, snapshot, ranked, seed).design().isPresent();
  }

  private OptimisationProblem keeping(List<Integer> kept) {
    return problem.with(kept.stream().map(problem.constraints()::get).toList());
  }

  private Stream<Integer> indices() {
    return IntStream.range(0, problem.constraints().size()).boxed();
  }

  private double spread(int output) {
    return RankedRuns.spread(problem.emulators(snapshot).get(output));
  }

  private double[][] visited() {
    return RunResults.points(snapshot.results().all());
  }
}
