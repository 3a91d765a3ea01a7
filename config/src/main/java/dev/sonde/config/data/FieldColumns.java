package dev.sonde.config.data;

import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a field in many runs from a table: with a column for each cell or, as series are often
 * kept, for each run.
 */
final class FieldColumns {
  private static final Pattern RUN_NAME =
      Pattern.compile(
          "(?i)(?:run|case|sample|member|real|reali[sz]ation|sim|simulation|trial|ens)[ _.-]?0*(\\d+)");

  private FieldColumns() {}

  /** If the file's cells are the named ones, they are put in that order. */
  static FieldRows read(Path file, RowLabels runs, List<String> cells) {
    Table table = table(file, runs);
    List<String> ofRuns = runColumns(table, runs);
    if (!ofRuns.isEmpty()) {
      return transposed(table, ofRuns, runs);
    }
    RowLabels labels = RowLabels.of(table);
    if (table.rowCount() != runs.rows() && !runs.joinsByLabel(labels)) {
      int width = table.columns().size();
      throw new BadInputException(
          "%s has %d rows%s, and %s has %d; %s"
              .formatted(
                  file,
                  table.rowCount(),
                  table.hasHeader() && labels.column().isEmpty() && isNumber(table.columns().get(0))
                      ? " if its first line of numbers is its header"
                      : "",
                  runs.file(),
                  runs.rows(),
                  width == runs.rows() || width == runs.rows() + 1
                      ? "it looks transposed. If it has a column for each run, name those run1, run2 and so on; if not, give it a row for each run."
                      : "give it one for each run, or give both a column called run."));
    }
    List<String> columns = cellColumns(table);
    Optional<List<String>> matched = inOrderOf(table.hasHeader() ? cells : List.of(), columns);
    double[][] rows = new double[table.rowCount()][columns.size()];
    for (int cell = 0; cell < columns.size(); cell++) {
      double[] values = table.numbers(matched.orElse(columns).get(cell));
      for (int row = 0; row < values.length; row++) {
        rows[row][cell] = values[row];
      }
    }
    return new FieldRows(
        labels,
        CellLayout.named(matched.isPresent() ? cells : table.hasHeader() ? columns : List.of()),
        List.of(rows),
        FailureMarks.of(table, List.of()));
  }

  /**
   * A first row of rising numbers is the header, unless the runs need it and it looks like the
   * others.
   */
  private static Table table(Path file, RowLabels runs) {
    Table headed;
    try {
      headed = Table.read(file, Table.Header.AXIS);
    } catch (BadInputException noAxis) {
      return Table.read(file, Table.Header.OPTIONAL);
    }
    if (headed.rowCount() + 1 != runs.rows()
        || !headed.columns().stream().allMatch(FieldColumns::isNumber)) {
      return headed;
    }
    Table plain = Table.read(file, Table.Header.OPTIONAL);
    return plain.rowCount() == runs.rows() && startsWithARun(plain) ? plain : headed;
  }

  private static boolean startsWithARun(Table table) {
    long alike =
        table.columns().stream()
            .map(table::numbers)
            .filter(
                values -> {
                  DoubleSummaryStatistics others =
                      Arrays.stream(values).skip(1).filter(Double::isFinite).summaryStatistics();
                  double span = others.getMax() - others.getMin();
                  return !(values[0] < others.getMin() - span
                      || values[0] > others.getMax() + span);
                })
            .count();
    return alike >= 0.9 * table.columns().size();
  }

  /** The columns that are runs by their names, after at most one of times; or none. */
  private static List<String> runColumns(Table table, RowLabels runs) {
    Set<String> labels = Set.copyOf(runs.labels());
    List<String> columns = table.columns();
    boolean tooManyRows =
        table.rowCount() != runs.rows() && !runs.joinsByLabel(RowLabels.of(table));
    // R1 may as well be a receiver, so the number of rows must speak for it too.
    List<String> named =
        columns.stream()
            .filter(
                name ->
                    RUN_NAME.matcher(name).matches()
                        || (labels.contains(name) && !isNumber(name))
                        || (tooManyRows && name.matches("[Rr]_?\\d+")))
            .toList();
    boolean all =
        table.hasHeader()
            && named.size() > 1
            && named.size() + 1 >= columns.size()
            && named.equals(columns.subList(columns.size() - named.size(), columns.size()));
    return all
            && !Bookkeeping.suggestsRuns(named.size() < columns.size() ? columns.get(0) : "")
            && (labels.containsAll(named) || named.size() == runs.rows())
        ? named
        : List.of();
  }

  private static FieldRows transposed(Table table, List<String> columns, RowLabels runs) {
    FieldFile.checkSize(table.rowCount(), table.file().toString());
    List<String> names =
        columns.size() < table.columns().size()
            ? IntStream.range(0, table.rowCount())
                .mapToObj(row -> table.text(row, table.columns().get(0)))
                .toList()
            : List.of();
    if (Set.copyOf(runs.labels()).containsAll(columns)) {
      return new FieldRows(
          new RowLabels(table.file(), columns.size(), runs.column(), columns),
          CellLayout.named(names),
          columns.stream().map(table::numbers).toList(),
          List.of());
    }
    // As text, run10 comes before run2.
    List<String> sorted =
        columns.stream()
            .sorted(Comparator.comparing(name -> new BigDecimal("0" + name.replaceAll("\\D", ""))))
            .toList();
    return new FieldRows(
        new RowLabels(
            table.file(),
            columns.size(),
            "",
            sorted.stream().map(name -> name.replaceFirst("^\\D*0*(?=\\d)", "")).toList()),
        CellLayout.named(names),
        sorted.stream().map(table::numbers).toList(),
        List.of());
  }

  /** All but the bookkeeping and any columns of remarks. */
  private static List<String> cellColumns(Table table) {
    FieldFile.checkSize(Math.max(1, table.columns().size() - 1), table.file().toString());
    Set<String> kept = Set.copyOf(Bookkeeping.columns(table));
    List<String> columns =
        table.columns().stream().filter(column -> !kept.contains(column)).toList();
    FieldFile.checkSize(columns.size(), table.file().toString());
    List<String> cells = columns.stream().filter(column -> !table.isText(column)).toList();
    if (kept.isEmpty()
        && cells.size() > 2
        && !isNumber(cells.get(0))
        && cells.stream().skip(1).allMatch(FieldColumns::isNumber)) {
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
}
