package dev.sonde.app.export;

import dev.sonde.app.status.FailureWarnings;
import dev.sonde.config.study.Study;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.NormalMixture;
import dev.sonde.model.fields.CellStatistic;
import dev.sonde.model.space.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What {@code predict} gives for points that leave out the inputs which the goal infers. */
public final class PosteriorTable {
  private final Study study;
  private final InferredInputs inferred;
  private final InferredInputs.Predictor predictor;
  private final Snapshot snapshot;
  private final Optional<CellStatistic> only;

  /** With {@code only}, there is one column for each output, and no other beside the inputs. */
  public PosteriorTable(
      Study study,
      InferredInputs inferred,
      Snapshot snapshot,
      Answer answer,
      Optional<CellStatistic> only) {
    this.only = only;
    this.study = study;
    this.inferred = inferred;
    this.snapshot = snapshot;
    predictor = inferred.predictor(snapshot, answer);
  }

  /** Present if the goal infers inputs, and none of them {@code isGiven}. */
  public static Optional<InferredInputs> leftOut(Study study, Predicate<String> isGiven) {
    return GoalPlugins.of(study)
        .inferredInputs(study)
        .filter(
            inferred ->
                study.space().inputs().stream()
                    .filter(
                        input ->
                            !input.isFidelity() && !inferred.given().names().contains(input.name()))
                    .map(Input::name)
                    .noneMatch(isGiven));
  }

  public List<String> columns() {
    List<String> columns = new ArrayList<>(inferred.given().names());
    study
        .outputNames()
        .forEach(
            output ->
                statistics()
                    .forEach(statistic -> columns.add(PredictionTable.column(output, statistic))));
    study.outputNames().stream()
        .filter(this::hasNoise)
        .forEach(output -> columns.add(output + "_noise"));
    if (only.isEmpty() && PredictionTable.hasSuccess(study, snapshot)) {
      columns.add(PredictionTable.SUCCESS);
    }
    return columns;
  }

  /** Of points where runs are likely to fail; {@code places} words their indices. */
  public List<String> warnings(List<Map<String, Double>> points, Function<int[], String> places) {
    return snapshot.survival().isEmpty()
        ? List.of()
        : FailureWarnings.ofPredictions(
            points.stream().map(study.space()::toUnit).mapToDouble(predictor::success).toArray(),
            places);
  }

  private boolean hasNoise(String output) {
    return only.isEmpty() && inferred.hasNoise(output) && !study.hasVariable(output + "_noise");
  }

  private List<CellStatistic> statistics() {
    return only.map(List::of).orElse(List.of(CellStatistic.values()));
  }

  public List<Object> row(Map<String, Double> point) {
    List<Object> row =
        new ArrayList<>(
            inferred.given().inputs().stream()
                .map(input -> input.shown(input.valueIn(point)))
                .toList());
    List<Object> noises = new ArrayList<>();
    for (int j = 0; j < study.outputs().size(); j++) {
      InferredInputs.Forecast forecast = predictor.scalar(j, study.space().toUnit(point));
      statistics().forEach(statistic -> row.add(figure(forecast.law(), statistic)));
      if (hasNoise(study.outputNames().get(j))) {
        noises.add(forecast.noise());
      }
    }
    row.addAll(noises);
    if (only.isEmpty() && PredictionTable.hasSuccess(study, snapshot)) {
      row.add(predictor.success(study.space().toUnit(point)));
    }
    return row;
  }

  public List<Double> map(
      int field, int cells, Map<String, Double> point, CellStatistic statistic) {
    return IntStream.range(0, cells)
        .mapToObj(predictor.field(field, study.space().toUnit(point)))
        .map(forecast -> figure(forecast.law(), statistic))
        .toList();
  }

  private static double figure(NormalMixture law, CellStatistic statistic) {
    return switch (statistic) {
      case MEAN -> law.mean();
      case SD -> law.sd();
      case Q025 -> law.quantile(0.025);
      case Q975 -> law.quantile(0.975);
    };
  }
}
