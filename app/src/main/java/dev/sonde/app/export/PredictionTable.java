package dev.sonde.app.export;

import dev.sonde.config.study.Study;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.PredictionColumns;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.emulator.Prediction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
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
  private final List<String> goalColumns;
  private final Optional<Function<double[][], List<List<Number>>>> goalPredictor;

  /** The answer, which may be costly to draw, is asked for only if the goal adds columns. */
  public PredictionTable(Study study, Snapshot snapshot, Supplier<Answer> answer) {
    this.study = study;
    this.snapshot = snapshot;
    Optional<PredictionColumns> added = GoalPlugins.of(study).predictionColumns();
    goalColumns = added.map(PredictionColumns::names).orElse(List.of());
    goalPredictor = added.map(columns -> columns.predictor(study, snapshot, answer.get()));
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
    return List.of(output + "_mean", output + "_sd", output + "_q025", output + "_q975");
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
    double[][] unit = average.completed();
    if (goalPredictor.isPresent() && !average.isComplete()) {
      throw new BadInputException(
          "The points leave a category out, but %s cannot be averaged over its levels; give every input."
              .formatted(goalColumns.get(0)));
    }
    List<double[]> noises = new ArrayList<>();
    for (int j = 0; j < snapshot.outputs().size(); j++) {
      List<Prediction> predictions = average.predict(snapshot.outputs().get(j).emulator());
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
    List<Object> cells = new ArrayList<>();
    study.space().inputs().forEach(input -> cells.add(input.shown(input.valueIn(point))));
    return cells;
  }

  private static void append(double[] column, List<List<Object>> rows) {
    for (int i = 0; i < column.length; i++) {
      rows.get(i).add(column[i]);
    }
  }
}
