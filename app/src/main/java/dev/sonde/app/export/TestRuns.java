package dev.sonde.app.export;

import dev.sonde.config.data.FailureMarks;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.data.TableJoin;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.FailedValues;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs that were kept out of a fit, to check it on.
 *
 * @param values by output; not finite where a run has none, has failed, or is below the top level
 *     of a fidelity
 */
public record TestRuns(
    Table table, InputSpace space, List<Map<String, Double>> points, Map<String, double[]> values) {
  public static TestRuns read(Path file, Study study) {
    Table table = TableJoin.read(List.of(file), study.columnNames()).get(0);
    List<Map<String, Double>> points = RunTable.pointsToPredict(table, study.space());
    Map<String, double[]> values = new LinkedHashMap<>();
    List<String> marks =
        FailureMarks.of(
            table,
            Stream.concat(study.space().names().stream(), study.outputNames().stream()).toList());
    Map<String, double[]> columns = new LinkedHashMap<>();
    study.outputNames().forEach(output -> columns.put(output, table.numbers(output)));
    FailedValues codes = CampaignPlans.failedValues(study);
    int[] failed =
        IntStream.range(0, points.size())
            .filter(
                row ->
                    !marks.get(row).isEmpty()
                        || !study.space().categories().isTop(study.space().toUnit(points.get(row)))
                        || columns.entrySet().stream()
                            .anyMatch(
                                column -> codes.matches(column.getKey(), column.getValue()[row])))
            .toArray();
    for (String output : study.outputNames()) {
      double[] column = Objects.requireNonNull(columns.get(output));
      Arrays.stream(failed).forEach(row -> column[row] = Double.NaN);
      if (known(column).length == 0) {
        throw new BadInputException(
            "%s has no value for %s%s; add some runs, or drop --test."
                .formatted(
                    file,
                    output,
                    study.space().fidelity().isPresent() ? " at the top level of fidelity" : ""));
      }
      values.put(output, column);
    }
    return new TestRuns(table, study.space(), points, values);
  }

  /**
   * Writes each standardised residual, (observed − mean) / sd, and returns each output's accuracy.
   */
  public Map<String, Accuracy> check(Snapshot snapshot, CsvWriter csv) {
    csv.row(List.of("line", "output", "observed", "mean", "sd", "residual"));
    Map<String, Accuracy> accuracies = new LinkedHashMap<>();
    values.forEach(
        (output, column) -> {
          int[] rows = known(column);
          double[] observed = IntStream.of(rows).mapToDouble(row -> column[row]).toArray();
          List<Prediction> predictions =
              new LevelAverage(space, IntStream.of(rows).mapToObj(points::get).toList())
                  .predict(snapshot.emulators().get(accuracies.size()).pruned());
          for (int i = 0; i < rows.length; i++) {
            Prediction prediction = predictions.get(i);
            csv.row(
                List.of(
                    table.line(rows[i]),
                    output,
                    observed[i],
                    prediction.mean(),
                    prediction.sd(),
                    (observed[i] - prediction.mean()) / prediction.sd()));
          }
          accuracies.put(output, Accuracy.of(predictions, observed));
        });
    return accuracies;
  }

  private static int[] known(double[] column) {
    return IntStream.range(0, column.length).filter(row -> Double.isFinite(column[row])).toArray();
  }
}
