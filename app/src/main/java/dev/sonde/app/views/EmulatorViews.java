package dev.sonde.app.views;

import dev.sonde.app.status.EmulatorChecks;
import dev.sonde.app.status.RunNames;
import dev.sonde.config.text.ChartNumbers;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.diagnostics.InputRelation;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.store.LearningCurve;
import dev.sonde.store.SavedSnapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The charts of one output that is a number. */
final class EmulatorViews {
  private static final int SLICE_POINTS = 33;

  private final StudyReadModel readModel;
  private final Map<String, String> query;
  private final int output;

  EmulatorViews(StudyReadModel readModel, Map<String, String> query) {
    this.readModel = readModel;
    this.query = query;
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
                        "sd",
                        left.get(i).sd(),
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

  /** The prediction at a point, by default the medians, and along each input through it. */
  Object slices() {
    List<Input> inputs = readModel.study().space().inputs();
    String[] given = query.containsKey("at") ? query.get("at").split(",", -1) : new String[0];
    if (query.containsKey("at") && given.length != inputs.size()) {
      throw new BadInputException(
          "at needs %d numbers, one for each input.".formatted(inputs.size()));
    }
    double[] at =
        IntStream.range(0, inputs.size())
            .mapToDouble(
                k ->
                    given.length == 0
                        ? inputs.get(k).unitQuantile(0.5)
                        : coordinate(inputs.get(k), Views.number("at", given[k])))
            .toArray();
    Prediction here = emulator().pruned().predict(new double[][] {at}).get(0);
    return Json.object(
        "at",
        IntStream.range(0, at.length)
            .mapToObj(k -> ChartNumbers.position(inputs.get(k), inputs.get(k).fromUnit(at[k])))
            .toList(),
        "mean",
        here.mean(),
        "lower",
        here.quantile(0.025),
        "upper",
        here.quantile(0.975),
        "noise",
        isNoisy() ? here.noiseSd() : null,
        "success",
        success(new double[][] {at}).map(chances -> chances[0]).orElse(null),
        "breaks",
        breaks(new double[][] {at}).get(0),
        "slices",
        IntStream.range(0, at.length).mapToObj(k -> slice(at, k)).toList());
  }

  /** Of a {@link ChartNumbers#position}, or of the nearest end of the range. */
  private static double coordinate(Input input, double position) {
    if (input.category().isPresent()) {
      int count = input.category().get().levels().size();
      return Category.centre((int) Math.max(0, Math.min(count - 1, Math.rint(position))), count);
    }
    return input.toUnit(Math.max(input.lower(), Math.min(input.upper(), position)));
  }

  private Object slice(double[] at, int k) {
    Input input = readModel.study().space().inputs().get(k);
    int steps = input.category().map(own -> own.levels().size()).orElse(SLICE_POINTS);
    double[] values =
        IntStream.range(0, steps)
            .mapToDouble(i -> input.fromUnit(i / (steps - 1.0)))
            .distinct()
            .toArray();
    double[][] points = new double[values.length][];
    for (int i = 0; i < values.length; i++) {
      points[i] = at.clone();
      points[i][k] = input.toUnit(values[i]);
    }
    List<Prediction> line = emulator().pruned().predict(points);
    return Json.object(
        "x",
        Arrays.stream(values).map(value -> ChartNumbers.position(input, value)).toArray(),
        "mean",
        line.stream().map(Prediction::mean).toList(),
        "lower",
        line.stream().map(one -> one.quantile(0.025)).toList(),
        "upper",
        line.stream().map(one -> one.quantile(0.975)).toList(),
        "noise",
        isNoisy() ? line.stream().map(Prediction::noiseSd).toList() : null,
        "success",
        success(points).orElse(null),
        "breaks",
        breaks(points));
  }

  /** Empty until runs have failed. */
  private Optional<double[]> success(double[][] points) {
    Snapshot snapshot = readModel.snapshot();
    return snapshot
        .survival()
        .map(any -> ChartNumbers.rounded(Arrays.stream(snapshot.successProbabilities(points))));
  }

  /** Whether each point breaks a relation that the inputs had in the runs. */
  private List<Boolean> breaks(double[][] points) {
    List<InputRelation> relations = readModel.inputWarnings().relations();
    return Arrays.stream(points)
        .map(
            point ->
                !relations.isEmpty()
                    && relations.stream().anyMatch(relation -> relation.isBrokenAt(values(point))))
        .toList();
  }

  private double[] values(double[] point) {
    return readModel.study().space().fromUnit(point).values().stream()
        .mapToDouble(value -> value)
        .toArray();
  }

  private boolean isNoisy() {
    return readModel.snapshot().outputs().get(output).isNoisy();
  }

  private Emulator emulator() {
    return readModel.snapshot().outputs().get(output).emulator();
  }
}
