package dev.sonde.config.data;

import dev.sonde.config.table.Table;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns that programs add to a table of runs, and that are neither inputs nor outputs. */
public final class Bookkeeping {
  /** In a sweep of PEST++, the row of its input file that each run was. */
  static final String INPUT_RUN = "input_run_id";

  /** The names that always label the runs, in the order of trust. */
  private static final List<String> LABELS =
      List.of(INPUT_RUN, "run", "id", "real_name", "eval_id", "run_id");

  /** These do if the rows all differ. */
  private static final Pattern LIKELY_LABEL =
      Pattern.compile(
          "(?i)(?:run|case|sample|member|reali[sz]ation|real|sim|simulation|trial|job|experiment|eval|ens|ensemble|row)(?:[ _.-]?(?:id|no\\.?|nr\\.?|num|number|name|index|#))?|name|label|number|no\\.|nr\\.?|idx|#");

  private static final int FEWEST_COUNTED = 5;

  private Bookkeeping() {}

  /** Those of the table, in its order. */
  public static List<String> columns(Table table) {
    Set<String> found = new HashSet<>(objectives(table));
    table.find(FailureMarks.FLAG).ifPresent(found::add);
    table.find("eval_id").flatMap(any -> table.find("interface")).ifPresent(found::add);
    return table.columns().stream()
        .filter(column -> found.contains(column) || isLabel(table, column))
        .toList();
  }

  /** The column that names the runs, by which another table is matched to this one. */
  static Optional<String> label(Table table) {
    return LABELS.stream()
        .flatMap(name -> table.find(name).stream())
        .findFirst()
        .or(() -> table.columns().stream().filter(column -> isLabel(table, column)).findFirst());
  }

  /** Whether a dimension or a column of this name is likely to go over the runs. */
  static boolean suggestsRuns(String name) {
    return LABELS.contains(name.toLowerCase(Locale.ROOT)) || LIKELY_LABEL.matcher(name).matches();
  }

  private static boolean isLabel(Table table, String column) {
    if (LABELS.contains(column.toLowerCase(Locale.ROOT)) || countsRows(table, column)) {
      return true;
    }
    // pandas' reset_index makes a column "index"; a dimension of that name is more often the cells.
    boolean likely = LIKELY_LABEL.matcher(column).matches() || column.equalsIgnoreCase("index");
    if (!likely && !column.equals(table.columns().get(0))) {
      return false;
    }
    List<String> cells =
        IntStream.range(0, table.rowCount()).mapToObj(row -> table.text(row, column)).toList();
    return cells.size() > 1
        && Set.copyOf(cells).size() == cells.size()
        && cells.stream()
            .allMatch(
                cell ->
                    (cell.matches("\\p{L}.*")
                            && NumberText.parse(cell).isEmpty()
                            && !Table.isMissing(cell))
                        || (likely && cell.matches("\\d+(?:\\.0)?")));
  }

  /**
   * Whether a column that counts the rows is an input that was stepped by one: there is no other,
   * or the output changes smoothly along it where the others stay the same. That is so if von
   * Neumann's ratio, which is 2 for noise, is under 1.
   */
  public static boolean isSweep(
      Table table, String column, List<String> inputs, Optional<String> output) {
    if (suggestsRuns(column) || !countsRows(table, column)) {
      return false;
    }
    if (inputs.isEmpty() || output.isEmpty()) {
      return inputs.isEmpty();
    }
    double[] values = table.numbers(output.get());
    Collection<List<Integer>> groups =
        IntStream.range(0, values.length)
            .filter(row -> Double.isFinite(values[row]))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> inputs.stream().map(input -> table.text(row, input)).toList()))
            .values();
    double steps = 0;
    double squares = 0;
    for (List<Integer> rows : groups) {
      double mean = rows.stream().mapToDouble(row -> values[row]).average().orElseThrow();
      squares += rows.stream().mapToDouble(row -> Math.pow(values[row] - mean, 2)).sum();
      steps +=
          IntStream.range(1, rows.size())
              .mapToDouble(i -> Math.pow(values[rows.get(i)] - values[rows.get(i - 1)], 2))
              .sum();
    }
    return FEWEST_COUNTED * groups.size() <= values.length && steps < squares;
  }

  /** From 0 or from 1, in order. Whole numbers in any other order may be a design's levels. */
  private static boolean countsRows(Table table, String column) {
    return table.rowCount() >= FEWEST_COUNTED
        && IntStream.of(0, 1)
            .anyMatch(
                first ->
                    IntStream.range(0, table.rowCount())
                        .allMatch(
                            row ->
                                NumberText.parse(table.text(row, column))
                                    .equals(OptionalDouble.of(first + row))));
  }

  /**
   * PEST++'s objective function and its parts. Anywhere but in its sweeps, phi is an angle or a
   * porosity.
   */
  private static List<String> objectives(Table table) {
    if (table.find(INPUT_RUN).isEmpty()
        && (table.find("run_id").isEmpty() || table.find(FailureMarks.FLAG).isEmpty())) {
      return List.of();
    }
    List<String> found =
        new ArrayList<>(
            Stream.of("phi", "meas_phi", "regul_phi")
                .flatMap(name -> table.find(name).stream())
                .toList());
    if (found.size() == 3) {
      found.addAll(groups(table, found.get(0), table.columns().indexOf(found.get(2)) + 1));
    }
    return found;
  }

  /** Each group of observations has a column of its own name, and those add up to phi. */
  private static List<String> groups(Table table, String phi, int from) {
    List<String> marks = FailureMarks.of(table, List.of());
    int[] rows =
        IntStream.range(0, table.rowCount()).filter(row -> marks.get(row).isEmpty()).toArray();
    double[] whole = table.numbers(phi);
    double[] sums = new double[whole.length];
    for (int to = from + 1; to < table.columns().size(); to++) {
      RowOps.addScaled(sums, 1, table.numbers(table.columns().get(to - 1)), sums.length);
      if (Arrays.stream(rows)
          .allMatch(row -> Math.abs(sums[row] - whole[row]) <= 1e-4 * whole[row])) {
        return table.columns().subList(from, to);
      }
    }
    return List.of();
  }
}
