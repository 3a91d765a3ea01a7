package dev.sonde.model.inference;

import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.inference.EmulatorSettings.Inference;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Seed;
import java.util.List;
import java.util.Map;

/**
 * From one output's runs to its emulator, with as much work as the size of the problem warrants.
 */
public final class Fitting {
  private static final int MOST_SAMPLED_RUNS = 150;
  private static final int MOST_SAMPLED_OUTPUTS = 8;
  private static final int MOST_SAMPLED_INPUTS = 20;

  /** With more runs than this for each input, the mode says nearly all. */
  private static final int RUNS_PER_INPUT = 25;

  /** AIMS finds separate modes; beyond this, only gradients cross the space in good time. */
  private static final int MOST_ANNEALED_INPUTS = 4;

  private Fitting() {}

  /** {@code outputs} is the number of such fits that the study needs. */
  public static Chain<TrainingSet, Fit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data, int outputs) {
    return new Averaging(ModeSearch.of(settings, seed, data), outputs, List.of(), Map.of());
  }

  public static Chain<TrainingSet, Fit> of(EmulatorSettings settings, Seed seed, TrainingSet data) {
    return of(settings, seed, data, 1);
  }

  /** The most processes that an emulator of this many runs holds, for an estimate of its memory. */
  public static int mostMembers(EmulatorSettings settings, int runs) {
    boolean sampled =
        settings
            .inference()
            .map(inference -> inference != Inference.MLE && inference != Inference.MAP)
            .orElse(runs <= MOST_SAMPLED_RUNS);
    boolean oneForm =
        settings.kernel().isPresent()
            && settings.trend().isPresent()
            && settings.transform().isPresent();
    return settings.isPinned()
        ? 1
        : (oneForm ? 2 : ModeSearch.mostForms(runs)) + (sampled ? Averaging.DRAWS : 0);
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
