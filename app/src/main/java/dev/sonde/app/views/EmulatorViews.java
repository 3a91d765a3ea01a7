package dev.sonde.app.views;

import dev.sonde.app.status.EmulatorChecks;
import dev.sonde.app.status.RunNames;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.store.LearningCurve;
import dev.sonde.store.SavedSnapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The charts of one output that is a number. */
final class EmulatorViews {
  private static final int BINS = 40;

  /**
   * The histogram leaves this share out at each end, or one long tail would squeeze it into a bar.
   */
  private static final double TAIL = 0.001;

  private final StudyReadModel readModel;

  private final int output;

  EmulatorViews(StudyReadModel readModel, Map<String, String> query) {
    this.readModel = readModel;

    output = Views.index(query, "output", readModel.study().outputs().size());
  }

  Object checks() {
    Emulator emulator = emulator();
    List<Prediction> left = emulator.leaveOneOut(readModel.parallel());
    int[] trusted = emulator.trusted();
    boolean approximate = emulator.isApproximate();
    Accuracy accuracy = Accuracy.of(left, emulator.data().values(), emulator.checked());
    EmulatorChecks checks =
        new EmulatorChecks(
            readModel.study().outputs().get(output),
            readModel.study().space(),
            SavedSnapshot.Output.of(readModel.snapshot().outputs().get(output)),
            emulator.data()::points,
            RunNames.of(readModel.snapshot().results()),
            false);
    List<RunResults.Result> runs = readModel.snapshot().results().successes();
    return Json.object(
        "q2",
        accuracy.q2(),
        "rmse",
        accuracy.rmse(),
        "coverage",
        checks.coverage(),
        "structure",
        checks.structure().orElse(null),
        "loo",
        IntStream.range(0, left.size())
            .filter(
                i ->
                    emulator.isTop(runs.get(i).point())
                        && !(approximate && Double.isNaN(left.get(i).mean())))
            .mapToObj(
                i ->
                    Json.object(
                        "run",
                        runs.get(i).run(),
                        "observed",
                        emulator.data().values()[i],
                        "mean",
                        left.get(i).mean(),
                        "lower",
                        left.get(i).quantile(0.025),
                        "upper",
                        left.get(i).quantile(0.975),
                        "set_aside",
                        Arrays.binarySearch(trusted, i) < 0))
            .toList(),
        "progress",
        progress(readModel, output));
  }

  static List<Map<String, Object>> progress(StudyReadModel readModel, int output) {
    return LearningCurve.of(readModel.stored().folder(), readModel.study().emulatorKey(), output)
        .entrySet()
        .stream()
        .map(step -> Json.object("runs", step.getKey(), "q2", step.getValue()))
        .toList();
  }

  Object sobol() {
    return SensitivityViews.sobol(
        readModel, EmulatedResponse.of(emulator()), cells -> cells.findFirst().orElseThrow());
  }

  Object shapley() {
    return SensitivityViews.shapley(
        readModel, EmulatedResponse.of(emulator()), cells -> cells.findFirst().orElseThrow());
  }

  /** From the sample that {@code export risk} takes. */
  Object distribution() {
    Seed seed = readModel.seed("risk");
    UncertaintyPropagation risk =
        UncertaintyPropagation.of(
                readModel.study().space(), UncertaintyPropagation.sampleSize(1), seed)
            .withFailures(readModel.snapshot()::successProbabilities);
    double[] values =
        risk.runs(EmulatedResponse.of(emulator()), readModel.parallel()).values(0, 1)[0];
    Arrays.sort(values);
    DoubleUnaryOperator quantile = share -> values[(int) (share * values.length)];
    double low = quantile.applyAsDouble(TAIL);
    double width =
        Math.max(
            quantile.applyAsDouble(1 - TAIL) - low,
            low == 0 ? Double.MIN_NORMAL : 1e-9 * Math.abs(low));
    double[] shares = new double[BINS];
    Arrays.stream(values)
        .map(value -> (value - low) / width)
        .filter(at -> at >= 0 && at <= 1)
        .forEach(at -> shares[Math.min(BINS - 1, (int) (BINS * at))] += 1.0 / values.length);
    return Json.object(
        "edges",
        IntStream.rangeClosed(0, BINS).mapToDouble(bin -> low + bin * width / BINS).toArray(),
        "shares",
        shares,
        "p10",
        quantile.applyAsDouble(0.1),
        "p50",
        quantile.applyAsDouble(0.5),
        "p90",
        quantile.applyAsDouble(0.9),
        "warnings",
        readModel.distributionWarnings(risk.failing()));
  }

  private Emulator emulator() {
    return readModel.snapshot().outputs().get(output).emulator();
  }
}
