package dev.sonde.model.emulator;

import dev.sonde.model.compute.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An emulator, and what was learnt about it when its hyper-parameters were last fitted.
 *
 * @param fittedOn how many of the emulator's runs those have seen
 * @param accuracy by leave-one-out on those runs, bar any that are set aside or below the top level
 *     of fidelity
 */
public record EmulatorFit(
    Emulator emulator,
    int fittedOn,
    Accuracy accuracy,
    FitMethod method,
    List<FitWarning> warnings,
    Validation validation) {

  /**
   * An output is taken to be noisy if noise is this share of its error, and this share of its
   * variance.
   */
  private static final double NOISY_ERROR = 0.5;

  private static final double NOISY_VARIANCE = 1e-3;

  public static EmulatorFit of(
      Emulator emulator, FitMethod method, List<FitWarning> warnings, Parallel parallel) {
    return of(emulator, method, warnings, List.of(), false, parallel);
  }

  /** {@code stochastic} is whether the user has said that the simulator is. */
  public static EmulatorFit of(
      Emulator emulator,
      FitMethod method,
      List<FitWarning> warnings,
      List<HeldOutRun> folds,
      boolean stochastic,
      Parallel parallel) {
    int[] kept = emulator.checked();
    List<Prediction> all = emulator.leaveOneOut(parallel);
    List<Prediction> left = Arrays.stream(kept).mapToObj(all::get).toList();
    Accuracy accuracy = Accuracy.of(all, emulator.data().values(), kept);
    double noiseShare = Prediction.noiseShare(left);
    boolean noisy =
        stochastic
            || emulator.distinct().hasScatter()
            || emulator.structure().noise() != null
            || (noiseShare > NOISY_ERROR && noiseShare * (1 - accuracy.q2()) > NOISY_VARIANCE);
    return new EmulatorFit(
        emulator,
        emulator.data().size(),
        accuracy,
        method,
        warnings,
        new Validation(
            folds, List.of(), 1, noiseShare, noisy, UnhelpfulLevels.of(emulator, parallel)));
  }

  public static EmulatorFit provisional(TrainingSet data) {
    return new EmulatorFit(
        Emulator.provisional(data),
        0,
        Accuracy.UNKNOWN,
        FitMethod.NONE,
        List.of(),
        Validation.NONE);
  }

  /** See {@link Validation#refitted}. */
  public Accuracy refittedAccuracy() {
    return validation.refitted(accuracy);
  }

  /** Whether repeated runs are known or likely to differ. */
  public boolean isNoisy() {
    return validation.noisy();
  }

  /**
   * With the same hyper-parameters, on these runs. It is cheapest if they only add to the end of
   * its own.
   */
  public EmulatorFit conditionedOn(TrainingSet data, Parallel parallel) {
    return new EmulatorFit(
        emulator.conditionedOn(data, parallel),
        Math.min(fittedOn, data.size()),
        accuracy,
        method,
        warnings,
        validation);
  }

  /**
   * Notes how it predicts those of these runs that are beyond its own. Call it before it is
   * conditioned on them.
   */
  public EmulatorFit forecasting(TrainingSet data) {
    int known = emulator.data().size();
    if (method.equals(FitMethod.NONE)
        || fittedOn < Validation.FEWEST_RUNS_TO_FORECAST
        || data.size() == known
        || !data.startsWith(emulator.data())) {
      return this;
    }
    TrainingSet fresh =
        data.subset(
            IntStream.range(Math.max(known, data.size() - Validation.MOST_RUNS), data.size())
                .toArray());
    List<Prediction> predictions = emulator.predict(fresh.points());
    List<HeldOutRun> forecasts = new ArrayList<>(validation.forecasts());
    for (int i :
        IntStream.range(0, fresh.size()).filter(run -> isForecast(fresh.points()[run])).toArray()) {
      HeldOutRun.of(fresh.points()[i], fresh.values()[i], predictions.get(i), validation.widening())
          .ifPresent(forecasts::add);
    }
    return with(emulator, validation.withForecasts(forecasts, data.size()));
  }

  /** Only the top level of fidelity is judged, and only once it has runs enough of its own. */
  private boolean isForecast(double[] point) {
    return emulator.fidelity().isEmpty()
        || (emulator.isTop(point) && accuracy.count() >= Validation.FEWEST_RUNS_TO_FORECAST);
  }

  /**
   * A fresh fit, taking over the forecasts of the one before it; unless it has found regimes or a
   * floor that the other lacked, and so is not to be judged by them.
   *
   * @param calibrate whether they are also to rescale its variance
   */
  public EmulatorFit succeeding(EmulatorFit earlier, boolean calibrate) {
    OutputStructure before = earlier.emulator.structure();
    boolean alike =
        before.border().equals(emulator.structure().border())
            && before.censored() == emulator.structure().censored();
    List<Long> setAside = emulator.structure().setAside();
    Validation carried =
        validation.withForecasts(
            earlier.validation.forecasts().stream()
                .filter(run -> alike && !setAside.contains(run.point()))
                .toList(),
            emulator.data().size());
    Validation next = calibrate ? carried.recalibrated() : carried;
    return with(emulator.calibrated(next.widening() / validation.widening()), next);
  }

  private EmulatorFit with(Emulator other, Validation checks) {
    return new EmulatorFit(other, fittedOn, accuracy, method, warnings, checks);
  }
}
