package dev.sonde.config.data;

import dev.sonde.config.study.CellLayout;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.arrays.GriddedField;
import dev.sonde.simulators.arrays.StoredVariable;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.Npy;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Reads a field in many runs from an array, one of whose indices is the run. */
final class FieldArrays {
  private FieldArrays() {}

  static FieldRows ofNpy(Path file) {
    Npy array = Npy.read(file);
    if (array.shape().size() < 2 || array.values().length == 0) {
      throw new BadInputException(
          "%s has the shape %s; its first index must be the run, and the others the cell."
              .formatted(file, array.shape()));
    }
    int runs = array.shape().get(0);
    int cells = array.values().length / runs;
    FieldFile.checkSize(cells, file.toString());
    return new FieldRows(
        new RowLabels(file, runs, "", List.of()),
        CellLayout.named(List.of()),
        split(array.values(), runs, cells),
        List.of());
  }

  /** The variable's cells, without any dimension that goes over the runs. */
  static CellLayout layout(FilePart address) {
    try (ArrayFile file = ArrayFile.open(address)) {
      StoredVariable variable = file.chosen();
      OptionalInt axis = runAxis(variable);
      if (axis.isPresent() && variable.shape().size() > 1) {
        return CellLayout.of(cells(file, variable, axis.getAsInt(), address));
      }
    }
    return CellLayout.of(GriddedField.read(address).grid());
  }

  /** The run is the dimension with a name such as member or sample, or else the first. */
  static FieldRows ofVariable(FilePart address, RowLabels wanted, CellLayout known) {
    try (ArrayFile file = ArrayFile.open(address)) {
      StoredVariable variable = file.chosen();
      int rank = variable.shape().size();
      if (rank < 2 || variable.size() == 0) {
        throw file.bad(
            "variable %s has the shape %s; one of its dimensions must be the run, and the others the cell."
                .formatted(variable.name(), variable.shape()));
      }
      int axis = runAxis(variable).orElse(0);
      Grid grid = cells(file, variable, axis, address);
      double[] values = file.numbers(variable);
      int runs = variable.shape().get(axis).intValue();
      List<double[]> rows =
          split(
              values,
              runs,
              variable.shape().stream()
                  .skip(axis + 1L)
                  .mapToInt(Long::intValue)
                  .reduce(1, Math::multiplyExact));
      List<String> labels =
          file.coordinate(variable, axis)
              .map(
                  own ->
                      own.isText()
                          ? file.texts(own)
                          : Arrays.stream(file.numbers(own)).mapToObj(NumberText::format).toList())
              .orElse(List.of());
      RowLabels named =
          new RowLabels(
              Path.of(address.toString()),
              runs,
              variable.dimensions().get(axis).toLowerCase(Locale.ROOT),
              labels);
      if (runs != wanted.rows() && !wanted.joinsByLabel(named)) {
        throw file.bad(
            "variable %s has %d runs along its dimension %s, and %s has %d; give it one for each, along a dimension called run."
                .formatted(
                    variable.name(),
                    runs,
                    named.column().isEmpty() ? axis + 1 : named.column(),
                    wanted.file(),
                    wanted.rows()));
      }
      if (known.grid() == null) {
        return new FieldRows(named, CellLayout.of(grid), rows, List.of());
      }
      int[] cells = grid.cellsOf(known.grid(), address.toString());
      return new FieldRows(
          named,
          known,
          rows.stream()
              .map(row -> Arrays.stream(cells).mapToDouble(cell -> row[cell]).toArray())
              .toList(),
          List.of());
    }
  }

  private static OptionalInt runAxis(StoredVariable variable) {
    return IntStream.range(0, variable.shape().size())
        // In an array, a row is one of a grid's.
        .filter(k -> !variable.dimensions().get(k).equalsIgnoreCase("row"))
        .filter(k -> Bookkeeping.suggestsRuns(variable.dimensions().get(k)))
        .findFirst();
  }

  private static Grid cells(
      ArrayFile file, StoredVariable variable, int runAxis, FilePart address) {
    FieldFile.checkSize(
        (int) (variable.size() / variable.shape().get(runAxis)), address.toString());
    return file.grid(
        variable, IntStream.range(0, variable.shape().size()).filter(k -> k != runAxis).toArray());
  }

  /** {@code stride} is how many values follow each other before the run changes. */
  private static List<double[]> split(double[] values, int runs, int stride) {
    double[][] rows = new double[runs][values.length / runs];
    for (int block = 0; block < values.length / stride; block++) {
      System.arraycopy(values, block * stride, rows[block % runs], block / runs * stride, stride);
    }
    return List.of(rows);
  }
}
