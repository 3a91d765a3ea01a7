package dev.sonde.config.data;

import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.Npy;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One field's values in many runs: a table with a row per run and a column per cell, or a .npy
 * array whose first index is the run.
 *
 * @param runs each row's label; empty if there is no column called run
 * @param names of the cells; empty for an array
 */
public record FieldTable(Path file, List<String> runs, List<String> names, List<double[]> rows) {
  /** Reads the file. If its columns are the named {@code cells}, they are put in that order. */
  public static FieldTable read(Path file, List<String> cells) {
    if (Npy.isNpy(file)) {
      return of(file, Npy.read(file));
    }
    Table table = table(file);
    List<String> columns = cellColumns(table);
    Optional<List<String>> matched = inOrderOf(cells, columns);
    List<String> names = matched.isPresent() ? cells : columns;
    double[][] rows = new double[table.rowCount()][names.size()];
    for (int cell = 0; cell < names.size(); cell++) {
      double[] values = table.numbers(matched.orElse(columns).get(cell));
      for (int row = 0; row < values.length; row++) {
        rows[row][cell] = values[row];
      }
    }
    return new FieldTable(file, labels(table), names, List.of(rows));
  }

  /** The columns that are cells: all but the run's label and any columns of remarks. */
  private static List<String> cellColumns(Table table) {
    Optional<String> label = label(table);
    List<String> columns =
        table.columns().stream().filter(column -> !label.equals(Optional.of(column))).toList();
    FieldFile.checkSize(columns.size(), table.file().toString());
    List<String> cells = columns.stream().filter(column -> !table.isText(column)).toList();
    if (label.isEmpty()
        && cells.size() > 2
        && !isNumber(cells.get(0))
        && cells.stream().skip(1).allMatch(FieldTable::isNumber)) {
      throw new BadInputException(
          "%s: column %s is not named like the cells after it; call it run if it numbers the runs, or else remove it."
              .formatted(table.file(), cells.get(0)));
    }
    return cells.isEmpty() ? columns : cells;
  }

  /** The column of each cell, if their names match one to one by {@link Table#key}. */
  private static Optional<List<String>> inOrderOf(List<String> cells, List<String> columns) {
    if (cells.size() != columns.size()) {
      return Optional.empty();
    }
    if (Set.copyOf(cells).equals(Set.copyOf(columns))) {
      return Optional.of(cells);
    }
    Map<String, String> byKey = new HashMap<>();
    columns.forEach(column -> byKey.put(Table.key(column), column));
    List<String> found =
        cells.stream().flatMap(cell -> Stream.ofNullable(byKey.remove(Table.key(cell)))).toList();
    return found.size() == cells.size() ? Optional.of(found) : Optional.empty();
  }

  private static boolean isNumber(String name) {
    return NumberText.parse(Table.key(name)).isPresent();
  }

  private static Table table(Path file) {
    try {
      return Table.readAlongAxis(file);
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.contains("has no header")
          ? new BadInputException(
              message
                  + " Names such as t0, t1 will do, or times or positions in their order; a .npy array needs none.",
              e)
          : e;
    }
  }

  private static FieldTable of(Path file, Npy array) {
    if (array.shape().size() < 2 || array.values().length == 0) {
      throw new BadInputException(
          "%s has the shape %s; its first index must be the run, and the others the cell."
              .formatted(file, array.shape()));
    }
    int cells = array.values().length / array.shape().get(0);
    FieldFile.checkSize(cells, file.toString());
    return new FieldTable(
        file,
        List.of(),
        List.of(),
        IntStream.range(0, array.shape().get(0))
            .mapToObj(row -> Arrays.copyOfRange(array.values(), row * cells, (row + 1) * cells))
            .toList());
  }

  /**
   * The field of each row of a table of runs: by their run columns if both have one, or else by
   * order. Empty where there is none. An infinite value is a hole.
   */
  public List<Optional<double[]>> alignedTo(Table table) {
    rows.forEach(
        row -> Arrays.setAll(row, cell -> Double.isFinite(row[cell]) ? row[cell] : Double.NaN));
    List<String> wanted = labels(table);
    if (runs.isEmpty() || wanted.isEmpty()) {
      if (rows.size() != table.rowCount()) {
        throw new BadInputException(
            "%s has %d rows%s, and %s has %d; give it one for each run, or give both a column called run."
                .formatted(
                    file,
                    rows.size(),
                    runs.isEmpty() && !names.isEmpty() && isNumber(names.get(0))
                        ? " if its first line of numbers is its header"
                        : "",
                    table.file(),
                    table.rowCount()));
      }
      return rows.stream().map(Optional::of).toList();
    }
    refuseRepeats(file, runs);
    refuseRepeats(table.file(), wanted);
    return wanted.stream()
        .map(runs::indexOf)
        .map(row -> row < 0 ? Optional.<double[]>empty() : Optional.of(rows.get(row)))
        .toList();
  }

  private static void refuseRepeats(Path file, List<String> labels) {
    Set<String> seen = new HashSet<>();
    for (String label : labels) {
      if (!seen.add(label)) {
        throw new BadInputException(
            "%s has run %s twice, so its field cannot be matched; give each run its own number."
                .formatted(file, label));
      }
    }
  }

  private static Optional<String> label(Table table) {
    return table.find("run").or(() -> table.find("id"));
  }

  /** Each row's run label; empty if no column numbers the runs. */
  static List<String> labels(Table table) {
    return label(table).map(table::labels).orElse(List.of());
  }
}
