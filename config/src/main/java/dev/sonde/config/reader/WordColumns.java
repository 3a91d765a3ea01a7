package dev.sonde.config.reader;

import dev.sonde.config.data.FailureMarks;
import dev.sonde.config.data.FieldTable;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.LevelText;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.CategoryRelevance;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which of a table's columns of words are inputs: those that repeat a few labels, and
 * explain an output.
 */
final class WordColumns {
  private static final int ROWS_PER_LEVEL = 2;
  private static final int FEWEST_ROWS = 8;

  /** Each takes a few quick fits, so only so many outputs are tried. */
  private static final int MOST_RESPONSES = 6;

  /**
   * Such a column tells what came of a run, so it may well explain the output without causing it.
   */
  private static final Pattern REMARKS =
      Pattern.compile("(?i)status|result|outcome|verdict|(comment|note|remark|message)s?");

  private WordColumns() {}

  /** The column's different labels, in an order that does not depend on that of the rows. */
  static List<String> labels(Table table, String column) {
    Map<Double, String> byValue = new HashMap<>();
    cells(table, column)
        .filter(cell -> !isMissing(cell))
        .forEach(cell -> byValue.putIfAbsent(LevelText.level(cell).value(), cell));
    return byValue.values().stream().sorted().toList();
  }

  /** Whether it could be an input, unlike an id or a comment. */
  static boolean isCandidate(Table table, String column) {
    int levels = labels(table, column).size();
    return levels >= 2
        && levels <= Category.MOST_LEVELS
        && table.rowCount() >= Math.max(FEWEST_ROWS, ROWS_PER_LEVEL * levels)
        && !REMARKS.matcher(column).matches()
        && cells(table, column).allMatch(cell -> !isMissing(cell) && CategoryReader.isLabel(cell));
  }

  /**
   * Those of the candidates that explain a response, beside the numeric inputs.
   *
   * @param responses a value for each row, not finite where there is none
   */
  static List<String> explaining(
      Table table, List<String> candidates, List<Input> numeric, Stream<double[]> responses) {
    List<Input> inputs = new ArrayList<>(numeric);
    List<double[]> columns =
        new ArrayList<>(numeric.stream().map(input -> table.numbers(input.name())).toList());
    for (String column : candidates) {
      inputs.add(
          new Category(labels(table, column).stream().map(LevelText::level).toList())
              .input(column));
      columns.add(
          cells(table, column).mapToDouble(cell -> LevelText.level(cell).value()).toArray());
    }
    double[][] points = new double[table.rowCount()][inputs.size()];
    for (int k = 0; k < inputs.size(); k++) {
      for (int row = 0; row < points.length; row++) {
        points[row][k] = inputs.get(k).toUnit(columns.get(k)[row]);
      }
    }
    List<String> marks = FailureMarks.of(table, inputs.stream().map(Input::name).toList());
    Set<Integer> found = new TreeSet<>();
    Iterator<double[]> remaining = responses.limit(MOST_RESPONSES).iterator();
    while (found.size() < candidates.size() && remaining.hasNext()) {
      double[] values = remaining.next();
      int[] rows =
          IntStream.range(0, points.length)
              .filter(row -> marks.get(row).isEmpty() && Double.isFinite(values[row]))
              .filter(row -> Arrays.stream(points[row]).allMatch(Double::isFinite))
              .toArray();
      if (rows.length >= FEWEST_ROWS) {
        found.addAll(
            CategoryRelevance.of(
                new TrainingSet(points, values).subset(rows), Categories.of(inputs)));
      }
    }
    return found.stream().map(k -> inputs.get(k).name()).toList();
  }

  /** Two numbers that stand for a field in each row: its mean, and its most variable cell. */
  static Stream<double[]> responses(Table table, Path field) {
    List<double[]> rows =
        FieldTable.read(field, table, CellLayout.named(List.of())).values().stream()
            .map(row -> row.orElse(new double[0]))
            .toList();
    int cells = rows.stream().mapToInt(row -> row.length).max().orElse(0);
    IntFunction<double[]> column =
        cell ->
            rows.stream().mapToDouble(row -> cell < row.length ? row[cell] : Double.NaN).toArray();
    double[] means =
        rows.stream()
            .mapToDouble(
                row -> Arrays.stream(row).filter(Double::isFinite).average().orElse(Double.NaN))
            .toArray();
    return Stream.concat(
        Stream.of(means),
        IntStream.range(0, cells)
            .mapToObj(column)
            .max(Comparator.comparingDouble(WordColumns::span))
            .stream());
  }

  private static double span(double[] values) {
    DoubleSummaryStatistics known =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    return known.getMax() - known.getMin();
  }

  /** Among words, "none" is a choice like any other. */
  private static boolean isMissing(String cell) {
    return Table.isMissing(cell) && !cell.equalsIgnoreCase("none");
  }

  private static Stream<String> cells(Table table, String column) {
    return IntStream.range(0, table.rowCount()).mapToObj(row -> table.text(row, column));
  }
}
