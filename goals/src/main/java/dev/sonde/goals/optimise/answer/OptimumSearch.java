package dev.sonde.goals.optimise.answer;

import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.problem.ReferenceCorner;
import dev.sonde.goals.stage.TwoRoundAnswer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.List;
import java.util.Optional;

/**
 * Draws an optimisation's answer. The first round only ranks the runs; the second searches the
 * emulators.
 *
 * @param needsGain whether the first round must give the remaining gain, for a study to stop on
 */
public record OptimumSearch(OptimisationProblem problem, boolean needsGain, Seed seed)
    implements TwoRoundAnswer.Method {
  @Override
  public OptimisationAnswer draw(Snapshot snapshot, boolean finishing, Parallel parallel) {
    RankedRuns runs = RankedRuns.of(problem, snapshot);
    EmulatedOptimum optimum = new EmulatedOptimum(problem, snapshot, runs, seed);
    boolean feasible = runs.best().isPresent();
    List<String> doubts = new OptimumDoubts(problem, snapshot, runs).all();
    Optional<UntriedDesign> untried =
        finishing && (problem.hasOneObjective() || !feasible) ? optimum.design() : Optional.empty();
    List<Integer> binding =
        !finishing || !feasible
            ? List.of()
            : problem.hasOneObjective()
                ? optimum.binding(
                    untried.orElseGet(
                        () -> UntriedDesign.at(runs.front().get(0).point(), problem, snapshot)))
                : optimum.bindingOnTheFront();
    return new OptimisationAnswer(
        snapshot.fittedOn(),
        finishing,
        runs,
        ReferenceCorner.of(problem, snapshot, runs),
        untried.orElse(null),
        feasible && (finishing || needsGain)
            ? RemainingGain.of(problem, snapshot, runs, seed, parallel)
            : null,
        binding,
        finishing && !feasible && untried.isEmpty() ? optimum.conflicting() : List.of(),
        doubts);
  }
}
