package dev.sonde.config.table;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table as a person or a program saved it. Rows count from 0, and a column is named as for {@link
 * #find}. Whatever is wrong with the file is a {@link BadInputException}. Threads may share it.
 */
public final class Table {
  private static final int NAMES_SHOWN = 30;

  /** What may stand for the header, in a file that has no line of names. */
  public enum Header {
    REQUIRED,
    /**
     * A first row of rising or falling numbers. It may as well be data, so the caller must check
     * the number of rows.
     */
    AXIS,
    /** Nothing: the columns are numbered from 1. */
    OPTIONAL
  }

  private final Path file;
  private final Map<String, Column> byName = new LinkedHashMap<>();
  private final List<String> columns;
  private final List<PackedRow> rows;
  private final Optional<Column> index;
  private final boolean headed;

  Table(
      Path file,
      List<Column> columns,
      List<PackedRow> rows,
      Optional<Column> index,
      boolean headed) {
    this.file = file;
    columns.forEach(column -> byName.put(column.name(), column));
    this.columns = List.copyOf(byName.keySet());
    this.rows = rows;
    this.index = index;
    this.headed = headed;
  }

  public static Table read(Path file) {
    return read(file, Header.REQUIRED);
  }

  public static Table read(Path file, Header header) {
    try {
      Optional<List<String>> cells = TableFormats.tabSeparated(file);
      List<String> lines = cells.orElseGet(() -> TextFile.lines(file));
      return new TableReader(file, lines, cells.map(any -> Separator.TAB), header)
          .read(lines.size(), null);
    } catch (OutOfMemoryError e) {
      throw TextFile.outOfMemory(file, e);
    }
  }

  public Path file() {
    return file;
  }

  /** The names in the header, trimmed, without an unnamed index column. */
  public List<String> columns() {
    return columns;
  }

  /** False if the columns only have numbers, and await their {@link #named names}. */
  public boolean hasHeader() {
    return headed;
  }

  public int rowCount() {
    return rows.size();
  }

  /** The line of the file that the row starts on, counted from 1. */
  public int line(int row) {
    return rows.get(row).line();
  }

  /**
   * The column with exactly this name, or else the only one that has it in another case, or without
   * a header's leading %.
   */
  public Optional<String> find(String name) {
    if (byName.containsKey(name)) {
      return Optional.of(name);
    }
    String folded = fold(name);
    List<String> alike = columns.stream().filter(column -> fold(column).equals(folded)).toList();
    return alike.size() == 1
        ? Optional.of(alike.get(0))
        : name.startsWith("%")
            ? find(name.substring(1).strip()).filter(columns.get(0)::equals)
            : Optional.empty();
  }

  /**
   * Whether the column has a number, and no more text than numbers. A typo thus leaves it numeric,
   * for {@link #numbers} to report.
   */
  public boolean isNumeric(String column) {
    return column(column).isNumeric();
  }

  /**
   * Whether the column has words, and not one digit: remarks, and not numbers that are misspelt.
   */
  public boolean isText(String column) {
    return column(column).isText();
  }

  /** A value for each row: NaN where it is missing, and infinite where the file says so. */
  public double[] numbers(String column) {
    return column(column).numbers();
  }

  /** The cell, trimmed and without its quotes. */
  public String text(int row, String column) {
    return column(column).text(row);
  }

  /** From the row of units under the header; empty if it has none. */
  public String unit(String column) {
    return column(column).unit();
  }

  /**
   * The column's cells as names of rows, with one spelling for a whole number: 007, 7.0 and 7e0 are
   * 7.
   */
  public List<String> labels(String column) {
    return column(column).labels();
  }

  /** The same of an unnamed first column, as pandas and R write it; empty if there is none. */
  public List<String> index() {
    return index.map(Column::labels).orElse(List.of());
  }

  /** With these names, one for each column. */
  public Table named(List<String> names) {
    return new Table(
        file,
        IntStream.range(0, columns.size())
            .mapToObj(k -> column(columns.get(k)).named(names.get(k)))
            .toList(),
        rows,
        index,
        true);
  }

  /**
   * With those of the other table's columns that it lacks.
   *
   * @param match for each row, the other's; −1 if it has none, which leaves those cells empty
   */
  public Table beside(Table other, int[] match) {
    PackedRow empty = new PackedRow(0, List.of());
    List<PackedRow> matched =
        Arrays.stream(match).mapToObj(row -> row < 0 ? empty : other.rows.get(row)).toList();
    return new Table(
        file,
        Stream.concat(
                byName.values().stream(),
                other.byName.values().stream()
                    .filter(column -> !byName.containsKey(column.name()))
                    .map(column -> column.over(matched)))
            .toList(),
        rows,
        index,
        headed);
  }

  /** Whether a cell is empty, or says that it has no value. */
  public static boolean isMissing(String cell) {
    return CellText.isMissing(cell);
  }

  /** A key for a name, equal for names that differ only in letter case or spell the same number. */
  public static String key(String name) {
    OptionalDouble number = NumberText.parse(name.replace(',', '.'));
    return number.isPresent() ? NumberText.format(number.getAsDouble()) : fold(name);
  }

  Column column(String name) {
    return find(name)
        .map(byName::get)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s: has no column %s; its columns are %s."
                        .formatted(file, name, MessageExcerpts.firstOf(columns, NAMES_SHOWN))));
  }

  private static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
