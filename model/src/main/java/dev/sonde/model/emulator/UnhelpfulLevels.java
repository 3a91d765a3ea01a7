package dev.sonde.model.emulator;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.space.Fidelity;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the levels of fidelity without whose runs the top level is predicted as well as with them.
 */
final class UnhelpfulLevels {
  /** A level helps if the leave-one-out error is this many times as large without it. */
  private static final double LEAST_GAIN = 1.15;

  /**
   * With less of the mixture's weight on co-kriging, the top level is predicted as well by itself.
   */
  private static final double LEAST_COUPLED_WEIGHT = 0.7;

  private static final int MEMBERS = 4;

  private UnhelpfulLevels() {}

  static List<Integer> of(Emulator whole, Parallel parallel) {
    TrainingSet data = whole.data();
    if (whole.fidelity().isEmpty()
        || whole.checked().length < Fidelity.runsToJudge(data.dimension())) {
      return List.of();
    }
    Fidelity fidelity = whole.fidelity().get();
    double coupled =
        whole.components().stream()
            .filter(
                part ->
                    part.kernel().factors().get(0) instanceof FidelityFactor levels
                        && levels.isCoupled())
            .mapToDouble(MixtureComponent::weight)
            .sum();
    if (coupled < LEAST_COUPLED_WEIGHT) {
      return IntStream.range(0, fidelity.top()).boxed().toList();
    }
    Emulator emulator = whole.thinned(MEMBERS, 0.5);
    double error = error(emulator, parallel);
    int[] counts = fidelity.counts(data.points());
    return IntStream.range(0, fidelity.top())
        .filter(level -> counts[level] >= Fidelity.runsToJudge(data.dimension()))
        .filter(
            level -> {
              int[] others =
                  IntStream.range(0, data.size())
                      .filter(i -> fidelity.levelOf(data.points()[i]) != level)
                      .toArray();
              return error(emulator.conditionedOn(data.subset(others), parallel), parallel)
                  < LEAST_GAIN * error;
            })
        .boxed()
        .toList();
  }

  private static double error(Emulator emulator, Parallel parallel) {
    return Accuracy.of(emulator.leaveOneOut(parallel), emulator.data().values(), emulator.checked())
        .rmse();
  }
}
