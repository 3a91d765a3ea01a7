package dev.sonde.app.export;

import dev.sonde.config.study.Study;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.PredictionColumns;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.fields.CellStatistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What {@code predict} gives of the outputs that are numbers: its columns, and a row for each
 * point.
 */
public final class PredictionTable {
  public static final String SUCCESS = "success";

  private final Study study;
  private final Snapshot snapshot;
  private final Optional<CellStatistic> only;
  private final List<String> goalColumns;
  private final Optional<Function<double[][], List<List<Number>>>> goalPredictor;

  /** The answer, which may be costly to draw, is asked for only if the goal adds columns. */
  public PredictionTable(Study study, Snapshot snapshot, Supplier<Answer> answer) {
    this.study = study;
    this.snapshot = snapshot;
    only = Optional.empty();
    Optional<PredictionColumns> added = GoalPlugins.of(study).predictionColumns();
    goalColumns = added.map(PredictionColumns::names).orElse(List.of());
    goalPredictor = added.map(columns -> columns.predictor(study, snapshot, answer.get()));
  }

  /** With the inputs, and only this statistic of each output. */
  public PredictionTable(Study study, Snapshot snapshot, CellStatistic only) {
    this.study = study;
    this.snapshot = snapshot;
    this.only = Optional.of(only);
    goalColumns = List.of();
    goalPredictor = Optional.empty();
  }

  /** What the goals add to the columns, as clauses that go on from a sentence of the help. */
  public static String goalColumnsHelp() {
    return GoalPlugins.all().stream()
        .flatMap(goal -> goal.predictionColumns().stream())
        .map(columns -> "; " + columns.help())
        .collect(Collectors.joining());
  }

  public List<String> columns() {
    List<String> columns = new ArrayList<>(study.space().names());
    if (only.isPresent()) {
      study.outputNames().forEach(output -> columns.add(column(output, only.get())));
      return columns;
    }
    study.outputNames().forEach(output -> columns.addAll(columnsOf(output)));
    columns.addAll(goalColumns);
    IntStream.range(0, study.outputs().size())
        .filter(this::hasNoise)
        .mapToObj(this::noiseColumn)
        .forEach(columns::add);
    if (hasSuccess(study, snapshot)) {
      columns.add(SUCCESS);
    }
    return columns;
  }

  static List<String> columnsOf(String output) {
    return Arrays.stream(CellStatistic.values())
        .map(statistic -> column(output, statistic))
        .toList();
  }

  static String column(String output, CellStatistic statistic) {
    return output + "_" + statistic.name().toLowerCase(Locale.ROOT);
  }

  /** As a user spells it; {@code where} names the option or key. */
  public static CellStatistic statistic(String word, String where, String choices) {
    return Arrays.stream(CellStatistic.values())
        .filter(known -> known.name().equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException("%s cannot be %s; use %s.".formatted(where, word, choices)));
  }

  private static double[] figures(
      Emulator emulator, LevelAverage average, CellStatistic statistic) {
    if (statistic == CellStatistic.MEAN) {
      return average.means(emulator.means(average.completed(), Parallel.SERIAL));
    }
    return average.predict(emulator).stream()
        .mapToDouble(
            one ->
                statistic == CellStatistic.SD
                    ? one.sd()
                    : one.quantile(statistic == CellStatistic.Q025 ? 0.025 : 0.975))
        .toArray();
  }

  private String noiseColumn(int output) {
    return study.outputNames().get(output) + "_noise";
  }

  private boolean hasNoise(int output) {
    return snapshot.outputs().get(output).isNoisy() && !study.hasVariable(noiseColumn(output));
  }

  /** Once runs have failed, unless the study has its own use for the name. */
  static boolean hasSuccess(Study study, Snapshot snapshot) {
    return snapshot.survival().isPresent() && !study.hasVariable(SUCCESS);
  }

  /** A category that a point leaves out is averaged over, and its cell is NaN. */
  public List<List<Object>> rows(List<Map<String, Double>> points) {
    List<List<Object>> rows = points.stream().map(this::inputCells).toList();
    LevelAverage average = new LevelAverage(study.space(), points);
    if (only.isPresent()) {
      snapshot
          .emulators()
          .forEach(emulator -> append(figures(emulator.pruned(), average, only.get()), rows));
      return rows;
    }
    double[][] unit = average.completed();
    if (goalPredictor.isPresent() && !average.isComplete()) {
      throw new BadInputException(
          "The points leave a category out, but %s cannot be averaged over its levels; give every input."
              .formatted(goalColumns.get(0)));
    }
    List<double[]> noises = new ArrayList<>();
    for (int j = 0; j < snapshot.outputs().size(); j++) {
      List<Prediction> predictions = average.predict(snapshot.outputs().get(j).emulator().pruned());
      Iterator<List<Object>> row = rows.iterator();
      for (Prediction one : predictions) {
        row.next().addAll(List.of(one.mean(), one.sd(), one.quantile(0.025), one.quantile(0.975)));
      }
      if (hasNoise(j)) {
        noises.add(predictions.stream().mapToDouble(Prediction::noiseSd).toArray());
      }
    }
    goalPredictor.ifPresent(
        predictor -> {
          Iterator<List<Object>> row = rows.iterator();
          predictor.apply(unit).forEach(values -> row.next().addAll(values));
        });
    noises.forEach(column -> append(column, rows));
    if (hasSuccess(study, snapshot)) {
      append(average.means(snapshot.successProbabilities(unit)), rows);
    }
    return rows;
  }

  private List<Object> inputCells(Map<String, Double> point) {
    List<Object> cells = new ArrayList<>(study.space().dimension() + 4);
    study.space().inputs().forEach(input -> cells.add(input.shown(input.valueIn(point))));
    return cells;
  }

  private static void append(double[] column, List<List<Object>> rows) {
    for (int i = 0; i < column.length; i++) {
      rows.get(i).add(column[i]);
    }
  }
}
