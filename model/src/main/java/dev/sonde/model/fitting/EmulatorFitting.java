package dev.sonde.model.fitting;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import java.util.List;
import java.util.Map;

/**
 * From one output's runs to its emulator, with as much work as the size of the problem warrants.
 */
public final class EmulatorFitting {
  private static final int MOST_SAMPLED_RUNS = 150;
  private static final int MOST_SAMPLED_OUTPUTS = 8;
  private static final int MOST_SAMPLED_INPUTS = 20;

  /** With more runs than this for each input, the mode says nearly all. */
  private static final int RUNS_PER_INPUT = 25;

  /** AIMS finds separate modes; beyond this, only gradients cross the space in good time. */
  private static final int MOST_ANNEALED_INPUTS = 4;

  private EmulatorFitting() {}

  /** {@code outputs} is the number of such fits that the study needs. */
  public static IncrementalTask<TrainingSet, EmulatorFit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data, int outputs) {
    return new ModelAveraging(ModeSearch.of(settings, seed, data), outputs, List.of(), Map.of());
  }

  public static IncrementalTask<TrainingSet, EmulatorFit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data) {
    return of(settings, seed, data, 1);
  }

  /** The most processes that an emulator of this many runs holds, for an estimate of its memory. */
  public static int mostMembers(EmulatorSettings settings, int runs) {
    boolean sampled =
        settings
            .inference()
            .map(inference -> inference != Inference.MLE && inference != Inference.MAP)
            .orElse(runs <= MOST_SAMPLED_RUNS);
    boolean oneStructure =
        settings.kernel().isPresent()
            && settings.trend().isPresent()
            && settings.transform().isPresent();
    return settings.isPinned()
        ? 1
        : (oneStructure ? 2 : ModeSearch.mostStructures(runs))
            + (sampled ? ModelAveraging.DRAWS : 0);
  }

  static Inference bySize(int runs, int inputs, int outputs) {
    if (runs > Math.min(MOST_SAMPLED_RUNS, RUNS_PER_INPUT * inputs)
        || inputs > MOST_SAMPLED_INPUTS
        || outputs > MOST_SAMPLED_OUTPUTS) {
      return Inference.MAP;
    }
    return inputs <= MOST_ANNEALED_INPUTS ? Inference.AIMS : Inference.HMC;
  }
}
