package dev.sonde.goals.optimise.answer;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The reasons not to trust what the emulators say beyond the runs, a sentence each. */
record OptimumDoubts(OptimisationProblem problem, Snapshot snapshot, RankedRuns runs) {
  /** A share of an output's spread. */
  private static final double NOTABLE_GAIN = 1e-3;

  List<String> all() {
    List<String> doubts = new ArrayList<>();
    if (problem.isExhausted(runs)) {
      return doubts;
    }
    int inputs = problem.space().varied().length;
    if (runs.all().size() < Snapshot.seasoning(inputs)) {
      doubts.add(
          "The runs are few for %s, so the emulators may have missed a far better design; %d would be a start."
              .formatted(TextFormat.count(inputs, "input"), Snapshot.seasoning(inputs)));
    }
    IntStream.range(0, problem.outputs().length).forEach(j -> ofOutput(j).ifPresent(doubts::add));
    if (isHeldBackByFailures()) {
      doubts.add(
          "Runs have failed where better designs are expected. The edge of that region is only roughly known, and the optimum may lie anywhere along it.");
    }
    return doubts;
  }

  private Optional<String> ofOutput(int output) {
    EmulatorFit fit = snapshot.outputs().get(problem.outputs()[output]);
    String name = problem.outputName(output);
    TrainingSet data = fit.emulator().data();
    if (data.isConstant()) {
      boolean matters =
          problem.objectives().stream().anyMatch(own -> own.output() == output)
              || problem.constraints().stream()
                  .anyMatch(own -> own.output() == output && own.excess(data.values()[0]) > 0);
      return Optional.of(
              "Every run has given the same %s, so nothing shows where it is better."
                  .formatted(name))
          .filter(any -> matters);
    }
    if (fit.isNoisy() && !problem.isNoisy(fit.emulator()) && isNoisyAtTheBest(fit.emulator())) {
      return Optional.of(
          "%s is noisy, rounded, or too rough for these runs to follow. Each result is treated as exact; if runs at the same inputs differ, set simulator.stochastic = true, or the best is only the luckiest."
              .formatted(name));
    }
    return Optional.of(
            "Results have missed the intervals predicted for %s too often, so the emulators' figures may be too sure."
                .formatted(name))
        .filter(any -> fit.validation().overconfident());
  }

  /** Runs crowd near the optimum, so the few far from it are easily taken for noisy ones. */
  private boolean isNoisyAtTheBest(Emulator emulator) {
    double[][] best = runs.front().stream().map(JudgedRun::point).toArray(double[][]::new);
    return best.length == 0
        || emulator.predict(best).stream()
            .anyMatch(own -> own.noiseSd() > NOTABLE_GAIN * RankedRuns.spread(emulator));
  }

  /** Whether a failed run would have been feasible, and clearly better than the front. */
  private boolean isHeldBackByFailures() {
    double[][] failed = RunResults.points(snapshot.results().failures());
    List<Emulator> emulators = problem.emulators(snapshot);
    List<List<Prediction>> predictions =
        emulators.stream().map(own -> own.predict(failed)).toList();
    double[] margins =
        problem.objectives().stream()
            .mapToDouble(own -> NOTABLE_GAIN * RankedRuns.spread(emulators.get(own.output())))
            .toArray();
    double[][] front = runs.losses(problem);
    return front.length > 0
        && IntStream.range(0, failed.length)
            .mapToObj(i -> predictions.stream().mapToDouble(own -> own.get(i).mean()).toArray())
            .filter(problem::admits)
            .map(values -> Vectors.plus(problem.losses(values), 1, margins))
            .anyMatch(losses -> ParetoFront.improves(losses, front));
  }
}
