package dev.sonde.model.emulator;

import dev.sonde.model.compute.Parallel;
import java.util.List;

/**
 * An emulator, and what was learnt about it when its hyper-parameters were last fitted.
 *
 * @param fittedOn how many of the emulator's runs those have seen
 * @param accuracy by leave-one-out on those runs
 */
public record EmulatorFit(
    Emulator emulator,
    int fittedOn,
    Accuracy accuracy,
    FitMethod method,
    List<FitWarning> warnings) {
  /** For more runs than this, one factorisation is cheaper than conditioning on each. */
  private static final int MOST_CONDITIONINGS = 32;

  public static EmulatorFit of(
      Emulator emulator, FitMethod method, List<FitWarning> warnings, Parallel parallel) {
    TrainingSet data = emulator.data();
    return new EmulatorFit(
        emulator,
        data.size(),
        Accuracy.of(emulator.leaveOneOut(parallel), data.values()),
        method,
        warnings);
  }

  public static EmulatorFit provisional(TrainingSet data) {
    return new EmulatorFit(
        Emulator.provisional(data),
        0,
        new Accuracy(0, Double.NaN, Double.NaN, Double.NaN),
        FitMethod.NONE,
        List.of());
  }

  /**
   * With the same hyper-parameters, on these runs. It is cheapest if they only add to the end of
   * its own.
   */
  public EmulatorFit conditionedOn(TrainingSet data, Parallel parallel) {
    Emulator grown = emulator;
    if (!data.startsWith(grown.data()) || data.size() - grown.data().size() > MOST_CONDITIONINGS) {
      grown = Emulator.of(grown.components(), data, parallel);
    }
    for (int i = grown.data().size(); i < data.size(); i++) {
      grown = grown.condition(data.points()[i], data.values()[i]);
    }
    return new EmulatorFit(grown, Math.min(fittedOn, data.size()), accuracy, method, warnings);
  }
}
