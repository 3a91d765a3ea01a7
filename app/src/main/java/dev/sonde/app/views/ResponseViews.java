package dev.sonde.app.views;

import dev.sonde.config.text.ChartNumbers;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.diagnostics.InputRelation;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.Levels;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One output's prediction at a point, along each input through it, and over two inputs. Points are
 * {@link ChartNumbers#position}s.
 */
final class ResponseViews {
  private static final int STEPS = 33;

  private final StudyReadModel readModel;
  private final Map<String, String> query;
  private final List<Input> inputs;
  private final EmulatorFit fit;
  private final Emulator emulator;

  /** By default the medians. */
  private final double[] at;

  ResponseViews(StudyReadModel readModel, Map<String, String> query) {
    this.readModel = readModel;
    this.query = query;
    inputs = readModel.study().space().inputs();
    int output = Views.index(query, "output", readModel.study().outputs().size());
    String[] given = query.containsKey("at") ? query.get("at").split(",", -1) : new String[0];
    if (query.containsKey("at") && given.length != inputs.size()) {
      throw new BadInputException(
          "at needs %d numbers, one for each input.".formatted(inputs.size()));
    }
    at =
        IntStream.range(0, inputs.size())
            .mapToDouble(
                k ->
                    given.length == 0
                        ? ChartNumbers.median(inputs.get(k))
                        : admitted(inputs.get(k), Views.number("at", given[k])))
            .toArray();
    fit = readModel.snapshot().outputs().get(output);
    emulator = fit.emulator().pruned();
  }

  Object slices() {
    double[][] point = {unit(at)};
    Prediction here = emulator.predict(point).get(0);
    return Json.object(
        "at",
        at,
        "mean",
        here.mean(),
        "lower",
        here.quantile(0.025),
        "upper",
        here.quantile(0.975),
        "noise",
        fit.isNoisy() ? here.noiseSd() : null,
        "success",
        success(point).map(chances -> chances[0]).orElse(null),
        "breaks",
        breaks(point).get(0),
        "slices",
        IntStream.range(0, at.length).mapToObj(this::slice).toList());
  }

  private Object slice(int k) {
    double[][] points = along(k, at);
    List<Prediction> line = emulator.predict(points);
    return Json.object(
        "x",
        positions(k),
        "mean",
        line.stream().map(Prediction::mean).toList(),
        "lower",
        line.stream().map(one -> one.quantile(0.025)).toList(),
        "upper",
        line.stream().map(one -> one.quantile(0.975)).toList(),
        "noise",
        fit.isNoisy() ? line.stream().map(Prediction::noiseSd).toList() : null,
        "success",
        success(points).orElse(null),
        "breaks",
        breaks(points));
  }

  Object surface() {
    int[] axes =
        query.containsKey("x")
            ? new int[] {Views.index(query, "x", at.length), Views.index(query, "y", at.length)}
            : strongest();
    if (axes.length < 2 || axes[0] == axes[1]) {
      throw new BadInputException("A surface needs two different inputs.");
    }
    double[][] points =
        Arrays.stream(positions(axes[1]))
            .mapToObj(y -> along(axes[0], moved(at, axes[1], y)))
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);
    List<Prediction> predictions = emulator.predict(points, readModel.parallel());
    Optional<double[]> success = success(points);
    List<Boolean> breaks = breaks(points);
    return Json.object(
        "inputs",
        axes,
        "at",
        at,
        "x",
        positions(axes[0]),
        "y",
        positions(axes[1]),
        "mean",
        ChartNumbers.rounded(predictions.stream().mapToDouble(Prediction::mean)),
        "sd",
        ChartNumbers.rounded(predictions.stream().mapToDouble(Prediction::sd)),
        "doubtful",
        IntStream.range(0, points.length)
            .mapToObj(i -> breaks.get(i) || success.filter(chances -> chances[i] < 0.5).isPresent())
            .toList());
  }

  /**
   * The two inputs along which the mean moves most at the medians, so that the axes stay as a
   * slider moves.
   */
  private int[] strongest() {
    double[] medians = inputs.stream().mapToDouble(ChartNumbers::median).toArray();
    double[] spans =
        IntStream.range(0, at.length)
            .mapToDouble(
                k -> {
                  DoubleSummaryStatistics means =
                      Arrays.stream(emulator.means(along(k, medians), Parallel.SERIAL))
                          .summaryStatistics();
                  return inputs.get(k).isFidelity() ? 1 : means.getMin() - means.getMax();
                })
            .toArray();
    return Arrays.stream(Ranking.ascending(spans)).limit(2).sorted().toArray();
  }

  private double[] positions(int k) {
    Input input = inputs.get(k);
    if (input.levels().filter(levels -> levels.count() <= Category.MOST_LEVELS).isPresent()) {
      Levels levels = input.levels().get();
      return LongStream.range(0, levels.count())
          .mapToDouble(level -> ChartNumbers.position(input, levels.value(level)))
          .toArray();
    }
    // The median is among them, so that a slider in a report can come back to it.
    double median = input.toUnit(ChartNumbers.median(input));
    return IntStream.range(0, STEPS)
        .mapToDouble(
            i ->
                i > 0 && i < STEPS - 1 && i == Math.round(median * (STEPS - 1))
                    ? ChartNumbers.median(input)
                    : ChartNumbers.shortPosition(input, i / (STEPS - 1.0)))
        .distinct()
        .toArray();
  }

  /** In the unit cube. */
  private double[][] along(int k, double[] through) {
    return Arrays.stream(positions(k))
        .mapToObj(position -> unit(moved(through, k, position)))
        .toArray(double[][]::new);
  }

  private static double[] moved(double[] point, int k, double position) {
    double[] moved = point.clone();
    moved[k] = position;
    return moved;
  }

  /** The nearest position that the input can take. */
  private static double admitted(Input input, double position) {
    if (input.category().isPresent()) {
      return Math.max(
          0, Math.min((double) input.category().get().count() - 1, Math.rint(position)));
    }
    double inside = Math.max(input.lower(), Math.min(input.upper(), position));
    return input.levels().map(levels -> levels.nearest(inside)).orElse(inside);
  }

  private double[] unit(double[] positions) {
    return IntStream.range(0, positions.length)
        .mapToDouble(
            k -> {
              Input input = inputs.get(k);
              return input.toUnit(
                  input.category().map(own -> own.value((long) positions[k])).orElse(positions[k]));
            })
        .toArray();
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
                relations.stream()
                    .anyMatch(
                        relation ->
                            relation.isBrokenAt(
                                readModel.study().space().fromUnit(point).values().stream()
                                    .mapToDouble(value -> value)
                                    .toArray())))
        .toList();
  }
}
