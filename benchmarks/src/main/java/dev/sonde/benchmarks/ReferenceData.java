package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import dev.sonde.model.emulator.TrainingSet;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The reference data, which lie beside the project. */
final class ReferenceData {
  /** On the unit cube that the training runs span. */
  record Split(TrainingSet train, TrainingSet test) {}

  private ReferenceData() {}

  static Path path(String name) {
    return Path.of("../shared").resolve(name).toAbsolutePath().normalize();
  }

  /** A folder with train.csv and test.csv, whose last column is the output. */
  static Split split(String folder) {
    Table train = Table.read(path(folder).resolve("train.csv"));
    return new Split(runs(train, train), runs(Table.read(path(folder).resolve("test.csv")), train));
  }

  private static TrainingSet runs(Table table, Table spanned) {
    List<String> columns = spanned.columns();
    double[][] points = new double[table.rowCount()][columns.size() - 1];
    for (int k = 0; k < columns.size() - 1; k++) {
      var span = Arrays.stream(spanned.numbers(columns.get(k))).summaryStatistics();
      double[] values = table.numbers(columns.get(k));
      for (int i = 0; i < values.length; i++) {
        points[i][k] = (values[i] - span.getMin()) / (span.getMax() - span.getMin());
      }
    }
    return new TrainingSet(points, table.numbers(columns.get(columns.size() - 1)));
  }
}
