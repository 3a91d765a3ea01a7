package dev.sonde.model.fields;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitWarning;
import dev.sonde.model.emulator.TrainingSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A field's emulator, and what was learnt about it when it was last fitted.
 *
 * @param fittedOn how many of its runs the modes and their hyper-parameters have seen
 * @param accuracy by leave-one-out on those
 */
public record FieldFit(
    FieldEmulator emulator,
    int fittedOn,
    Accuracy accuracy,
    double medianQ2,
    List<FitWarning> warnings) {
  static FieldFit of(FieldEmulator emulator, Parallel parallel) {
    FieldQuality quality = FieldQuality.leavingOneOut(emulator, parallel);
    return new FieldFit(
        emulator, emulator.runs().size(), quality.accuracy(), quality.medianR2(), List.of());
  }

  /** Starts the fit of a field's emulator to these runs. */
  public static IncrementalTask<FieldRuns, FieldFit> chain(
      FieldSettings settings, Seed seed, FieldRuns runs) {
    return FieldFitting.of(settings, seed, runs);
  }

  /** With typical hyper-parameters. */
  public static FieldFit provisional(FieldSettings settings, FieldRuns runs, Parallel parallel) {
    FieldEmulator emulator =
        rebuilt(
            settings,
            runs,
            Optional.empty(),
            (mode, data) -> EmulatorFit.provisional(data),
            parallel);
    return new FieldFit(emulator, 0, Accuracy.UNKNOWN, Double.NaN, List.of());
  }

  /**
   * Decomposes the runs into at most {@code count} modes, and asks {@code fit} for the emulator of
   * each mode's scores.
   */
  public static FieldEmulator rebuilt(
      FieldSettings settings,
      FieldRuns runs,
      Optional<Integer> count,
      BiFunction<Integer, TrainingSet, EmulatorFit> fit,
      Parallel parallel) {
    PodBasis basis = new PodBasis(settings, runs, count, parallel);
    return new FieldEmulator(
        basis,
        runs,
        parallel.map(
            basis.size(), k -> fit.apply(k, new TrainingSet(runs.points(), basis.scores(k)))));
  }

  /** With the same modes, on these runs. It is cheapest if they only add to the end of its own. */
  public FieldFit conditionedOn(FieldRuns runs, Parallel parallel) {
    return runs.size() == emulator.runs().size() && runs.startsWith(emulator.runs())
        ? this
        : new FieldFit(
            emulator.conditionedOn(runs, parallel),
            Math.min(fittedOn, runs.size()),
            accuracy,
            medianQ2,
            warnings);
  }
}
