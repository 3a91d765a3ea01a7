package dev.sonde.goals.optimise.answer;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.problem.ReferenceCorner;
import dev.sonde.goals.stage.TwoRoundAnswer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import java.util.ArrayList;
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
        doubts(snapshot, runs));
  }

  private List<String> doubts(Snapshot snapshot, RankedRuns runs) {
    List<String> doubts = new ArrayList<>();
    int inputs = problem.space().varied().length;
    if (runs.all().size() < Snapshot.seasoning(inputs)) {
      doubts.add(
          "The runs are few for %s, so the emulators may have missed a far better design; %d would be a start."
              .formatted(TextFormat.count(inputs, "input"), Snapshot.seasoning(inputs)));
    }
    for (int j = 0; j < problem.outputs().length; j++) {
      EmulatorFit fit = snapshot.outputs().get(problem.outputs()[j]);
      String name = problem.outputName(j);
      if (fit.emulator().data().isConstant()) {
        if (problem.objectives().stream().anyMatch(own -> own.name().equals(name))) {
          doubts.add(
              "Every run has given the same %s, so nothing shows where it is better."
                  .formatted(name));
        }
      } else if (fit.isNoisy() && !problem.isNoisy(fit.emulator())) {
        doubts.add(
            "%s is noisy, or too rough for these runs to follow. Each run is taken at its word; if runs at the same inputs differ, set simulator.stochastic = true, or the best is only the luckiest."
                .formatted(name));
      } else if (fit.validation().overconfident()) {
        doubts.add(
            "Results have missed the intervals predicted for %s too often, so the emulators' figures may be too sure."
                .formatted(name));
      }
    }
    return doubts;
  }
}
