package dev.sonde.config.table;

import dev.sonde.config.table.CellText.Mark;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table as a person or a program saved it. Rows count from 0, and a column is named as for {@link
 * #find}. Whatever is wrong with the file is a {@link BadInputException}. Threads may share it.
 */
public final class Table {
  private static final int NAMES_SHOWN = 30;

  private final Path file;
  private final Separator separator;
  private final Map<String, Integer> positions;
  private final List<String> columns;
  private final List<PackedRow> rows;

  /** For a later part of a file, the first part. */
  private final @Nullable Table above;

  private volatile @Nullable DecimalMarks marksInFile;

  Table(
      Path file,
      Separator separator,
      Map<String, Integer> positions,
      List<PackedRow> rows,
      @Nullable Table above) {
    this.above = above;
    this.file = file;
    this.separator = separator;
    this.positions = positions;
    this.columns = List.copyOf(positions.keySet());
    this.rows = rows;
  }

  public static Table read(Path file) {
    return read(file, false);
  }

  /**
   * Where there is no other header, takes a first row of rising or falling numbers for one. It may
   * as well be data, so the caller must check the number of rows.
   */
  public static Table readAlongAxis(Path file) {
    return read(file, true);
  }

  private static Table read(Path file, boolean axis) {
    try {
      List<String> lines = TextFile.lines(file);
      TableReader reader = new TableReader(file, lines, axis);
      return reader.read(lines.size(), null);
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

  public int rowCount() {
    return rows.size();
  }

  /** The line of the file that the row starts on, counted from 1. */
  public int line(int row) {
    return rows.get(row).line();
  }

  /** The column with exactly this name, or else the only one that has it in another case. */
  public Optional<String> find(String name) {
    if (positions.containsKey(name)) {
      return Optional.of(name);
    }
    String folded = fold(name);
    List<String> alike = columns.stream().filter(column -> fold(column).equals(folded)).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /**
   * Whether the column has a number, and no more text than numbers. A typo thus leaves it numeric,
   * for {@link #numbers} to report.
   */
  public boolean isNumeric(String column) {
    List<String> present =
        cells(position(column)).filter(cell -> !CellText.isMissing(cell)).toList();
    long numbers =
        present.stream()
            .map(cell -> CellText.trim(cell.replace("%", "")))
            .filter(CellText::isNumber)
            .count();
    return numbers > 0 && 2 * numbers >= present.size();
  }

  /**
   * Whether the column has words, and not one digit: remarks, and not numbers that are misspelt.
   */
  public boolean isText(String column) {
    int position = position(column);
    return cells(position)
            .noneMatch(cell -> cell.chars().anyMatch(Character::isDigit) || CellText.isNumber(cell))
        && cells(position)
            .anyMatch(
                cell -> !CellText.isMissing(cell) && cell.chars().anyMatch(Character::isLetter));
  }

  /** A value for each row: NaN where it is missing, and infinite where the file says so. */
  public double[] numbers(String column) {
    int position = position(column);
    DecimalMarks marks = null;
    double[] numbers = new double[rows.size()];
    for (int row = 0; row < numbers.length; row++) {
      String cell = rows.get(row).cell(position);
      OptionalDouble point = CellText.read(cell, Mark.POINT);
      OptionalDouble comma = CellText.read(cell, Mark.COMMA);
      if (!(point.isPresent() && Double.isFinite(point.getAsDouble()))
          && CellText.isMissing(cell)) {
        numbers[row] = Double.NaN;
      } else if (point.isEmpty() && comma.isEmpty()) {
        throw bad(row, column, "is not a number; write a plain number, or NA if there is none.");
      } else if (point.isEmpty() || comma.isEmpty() || point.equals(comma)) {
        numbers[row] = (point.isPresent() ? point : comma).getAsDouble();
      } else {
        marks = marks == null ? marksFor(position) : marks;
        numbers[row] = decide(row, column, marks, point.getAsDouble(), comma.getAsDouble());
      }
    }
    return numbers;
  }

  /** The cell, trimmed and without its quotes. */
  public String text(int row, String column) {
    return rows.get(row).cell(position(column));
  }

  /**
   * The column's cells as names of rows, with one spelling for a whole number: 007, 7.0 and 7e0 are
   * 7.
   */
  public List<String> labels(String column) {
    List<String> texts = cells(position(column)).toList();
    boolean numeric =
        texts.stream().allMatch(cell -> CellText.isMissing(cell) || CellText.isNumber(cell));
    double[] numbers = numeric ? numbers(column) : new double[0];
    return IntStream.range(0, texts.size())
        .mapToObj(
            row ->
                numeric && Math.abs(numbers[row]) < 1e15 && numbers[row] == Math.rint(numbers[row])
                    ? NumberText.format(numbers[row])
                    : texts.get(row).replaceFirst("^0*(\\d+?)(?:[.,]0+)?$", "$1"))
        .toList();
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

  private double decide(int row, String column, DecimalMarks marks, double point, double comma) {
    String cell = text(row, column);
    // 1.234 is a decimal, unless semicolons suggest a locale where the point groups thousands.
    if (marks.hasNoEvidence() && cell.contains(".") && separator != Separator.SEMICOLON) {
      return point;
    }
    Optional<Mark> mark = marks.decide(cell);
    if (mark.isEmpty()) {
      double small = Math.abs(point) < Math.abs(comma) ? point : comma;
      throw bad(
          row,
          column,
          "could be %s or %s, and the other cells do not show the decimal mark; write %s0 for the first, or %s."
              .formatted(NumberText.format(small), digits(cell), cell, digits(cell)));
    }
    return mark.get() == Mark.POINT ? point : comma;
  }

  /**
   * The evidence for a column's decimal mark: its own cells if they have any, since columns get
   * pasted from different sources, and otherwise the whole file's.
   */
  private DecimalMarks marksFor(int position) {
    DecimalMarks inColumn = DecimalMarks.in(cells(position));
    if (!inColumn.hasNoEvidence()) {
      return inColumn;
    }
    if (above != null) {
      return above.marksFor(position);
    }
    DecimalMarks inFile = marksInFile;
    if (inFile == null) {
      inFile = DecimalMarks.in(rows.stream().flatMap(row -> row.cells().stream()));
      marksInFile = inFile;
    }
    return inFile;
  }

  private Stream<String> cells(int position) {
    return rows.stream().map(row -> row.cell(position));
  }

  private int position(String column) {
    Optional<Integer> position = find(column).map(positions::get);
    if (position.isPresent()) {
      return position.get();
    }
    throw new BadInputException(
        "%s: has no column %s; its columns are %s."
            .formatted(file, column, MessageExcerpts.firstOf(columns, NAMES_SHOWN)));
  }

  private BadInputException bad(int row, String column, String problem) {
    String cell = MessageExcerpts.quoted(text(row, column));
    return new BadInputException(
        "%s:%d: column %s: %s %s"
            .formatted(file, line(row), find(column).orElse(column), cell, problem));
  }

  private static String digits(String cell) {
    return cell.replaceAll("[.,]", "");
  }

  private static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
