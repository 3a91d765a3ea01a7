package dev.sonde.model.structure;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.FittingData;
import dev.sonde.model.fitting.ModelAveraging;
import dev.sonde.model.fitting.StructureSettings;

/**
 * One output's runs, and what is asked of their fit.
 *
 * @param data the same runs, by distinct point
 */
record FitProblem(
    EmulatorSettings settings,
    Seed seed,
    ModelAveraging.Effort effort,
    TrainingSet runs,
    FittingData data) {
  FitProblem on(TrainingSet newer) {
    return new FitProblem(
        settings, seed, effort, newer, FittingData.of(newer, settings.categories()));
  }

  /**
   * How much the runs can show. With a fidelity it grows with those at the top level too, however
   * few they are.
   */
  double extent() {
    return runs.size()
        * settings
            .categories()
            .fidelity()
            .map(fidelity -> 1.0 + fidelity.counts(runs.points())[fidelity.top()])
            .orElse(1.0);
  }

  /**
   * Whether structure is to be looked for. Given length scales or a given variance describe one
   * stationary process.
   */
  boolean searches() {
    return settings.structure().search() != StructureSettings.Search.SMOOTH
        && !settings.isPinned()
        && settings.variance().isEmpty()
        && !data.isConstant();
  }

  /** Whether the user has said so, or repeats differ. */
  boolean isStochastic() {
    return settings.structure().stochastic() || data.runs().hasScatter();
  }

  /** The stated bounds, narrowed to any floor or ceiling that runs sit on. */
  Bounds bounds() {
    Bounds stated = settings.structure().bounds();
    Bounds found = searches() ? stated.intersection(Plateaus.bounds(data.runs())) : stated;
    return found.lower() < found.upper() ? found : stated;
  }
}
