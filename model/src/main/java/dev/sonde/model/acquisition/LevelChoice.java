package dev.sonde.model.acquisition;

import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Chooses the level of fidelity for a point that a criterion wants at the top level: the one whose
 * run removes most of the error there, for its cost.
 */
final class LevelChoice {
  private static final int MOST_EMULATORS = 8;
  private static final int MEMBERS = 2;

  private LevelChoice() {}

  /**
   * {@code blind} is for a criterion that asks no emulator: the run is then as cheap as the top
   * level's share allows.
   */
  static double[] at(double[] point, AcquisitionContext context, boolean blind) {
    if (context.costs().isEmpty()) {
      return point;
    }
    CostBudget budget = context.costs().get();
    Fidelity fidelity = budget.fidelity();
    double[][] visited = context.visited();
    double[][] choices =
        budget.choices(context).stream()
            .map(level -> fidelity.at(level, point))
            .filter(run -> context.stochastic() || Points.isNew(run, visited))
            .toArray(double[][]::new);
    if (choices.length < 2) {
      return choices.length == 0 ? point : choices[0];
    }
    double[] gains =
        blind || context.snapshot().isEmpty()
            ? untried(choices, fidelity, visited)
            : gains(fidelity.at(fidelity.top(), point), choices, context);
    Arrays.setAll(gains, c -> -gains[c] / budget.price(fidelity.levelOf(choices[c])));
    return choices[Ranking.ascending(gains)[0]];
  }

  /** Gains under which each level gets about the same cost. */
  private static double[] untried(double[][] choices, Fidelity fidelity, double[][] visited) {
    int[] counts = fidelity.counts(visited);
    return Arrays.stream(choices)
        .mapToDouble(run -> 1.0 / (1 + counts[fidelity.levelOf(run)]))
        .toArray();
  }

  private static double[] gains(double[] top, double[][] choices, AcquisitionContext context) {
    double[] gains = new double[choices.length];
    double[][] pending = context.pendingPoints();
    Stream.concat(
            context.snapshot().emulators().stream(),
            context.snapshot().fields().stream()
                .flatMap(field -> field.emulator().modes().stream().limit(1))
                .map(EmulatorFit::emulator))
        .filter(emulator -> emulator.fidelity().isPresent())
        .limit(MOST_EMULATORS)
        .map(
            emulator ->
                new OneStepLookahead(
                        PendingCovariance.of(emulator, MEMBERS, 0.5).after(pending),
                        new double[][] {top})
                    .at(choices)
                    .shifts())
        .forEach(shifts -> Arrays.setAll(gains, c -> gains[c] + shifts[c][0] * shifts[c][0]));
    return gains;
  }
}
