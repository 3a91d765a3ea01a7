package dev.sonde.config.data;

import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.LevelText;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.fields.FieldMask;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Scale;
import dev.sonde.simulators.text.FieldMismatchText;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table's rows as points of a study, or as runs with their results. */
public final class RunTable {
  /** In a table that sonde exported, these runs have not failed: they have no result at all. */
  private static final Set<String> UNFINISHED = Set.of("running", "cancelled");

  /**
   * One run of a table.
   *
   * @param number from the table's own column of run numbers, if it has one
   * @param failure why it counts as a failed run; empty if it has all of its outputs, and is not
   *     marked as failed
   */
  public record Row(
      String place,
      Optional<Integer> number,
      Map<String, Double> inputs,
      Map<String, Double> outputs,
      Map<String, double[]> fields,
      String failure) {

    /** Its line in its table, with which {@link #place} ends. */
    public int line() {
      return Integer.parseInt(place.substring(place.lastIndexOf(':') + 1));
    }
  }

  private RunTable() {}

  /** As {@link #points}, but without any category that the table has no column for. */
  public static List<Map<String, Double>> pointsToPredict(Table table, InputSpace space) {
    Map<String, double[]> columns = new LinkedHashMap<>();
    space.inputs().stream()
        .filter(input -> input.category().isEmpty() || table.find(input.name()).isPresent())
        .forEach(input -> columns.put(input.name(), admitted(table, input, true)));
    return IntStream.range(0, table.rowCount())
        .<Map<String, Double>>mapToObj(row -> new RowInputs(columns, row))
        .toList();
  }

  /** Every row's inputs, by name. They may lie outside the ranges. */
  public static List<Map<String, Double>> points(Table table, InputSpace space) {
    return points(table, space, true);
  }

  private static List<Map<String, Double>> points(
      Table table, InputSpace space, boolean inputsRequired) {
    List<Map<String, Double>> points = new ArrayList<>();
    for (int row = 0; row < table.rowCount(); row++) {
      points.add(new LinkedHashMap<>());
    }
    for (Input input : space.inputs()) {
      double[] values =
          inputsRequired || table.find(input.name()).isPresent()
              ? admitted(table, input, inputsRequired)
              : new double[0];
      for (int row = 0; row < values.length; row++) {
        if (!Double.isNaN(values[row])) {
          points.get(row).put(input.name(), values[row]);
        }
      }
    }
    return points;
  }

  /** An input's column, in which a cell may be missing unless it is {@code required}. */
  private static double[] admitted(Table table, Input input, boolean required) {
    double[] values = values(table, input);
    for (int row = 0; row < values.length; row++) {
      if ((required || !Double.isNaN(values[row])) && !input.admits(values[row])) {
        throw new BadInputException(
            "%s: input %s %s; correct it, or remove the row."
                .formatted(place(table, row), input.name(), fault(input, values[row])));
      }
    }
    return values;
  }

  /** NaN where a cell is missing. A label such as "none" is its level, and not a missing cell. */
  private static double[] values(Table table, Input input) {
    if (input.category().isEmpty()) {
      return table.numbers(input.name());
    }
    Category category = input.category().get();
    double[] values = new double[table.rowCount()];
    for (int row = 0; row < values.length; row++) {
      String cell = table.text(row, input.name());
      Optional<Category.Level> level = LevelText.find(category, cell);
      if (level.isEmpty() && !Table.isMissing(cell)) {
        throw new BadInputException(
            "%s: input %s %s"
                .formatted(place(table, row), input.name(), LevelText.unknown(category, cell)));
      }
      values[row] = level.map(Category.Level::value).orElse(Double.NaN);
    }
    return values;
  }

  public static List<Row> runs(
      Table table, InputSpace space, List<String> outputs, Map<String, FieldTable> fields) {
    return rows(table, space, true, outputs, fields);
  }

  /**
   * Reads the results given to {@code tell}, whose rows may have run numbers in place of inputs.
   */
  public static List<Row> told(
      Table table, InputSpace space, List<String> outputs, Map<String, FieldTable> fields) {
    return rows(table, space, false, outputs, fields);
  }

  private static List<Row> rows(
      Table table,
      InputSpace space,
      boolean inputsRequired,
      List<String> outputs,
      Map<String, FieldTable> fields) {
    int most = fields.isEmpty() ? Limits.RUNS : Limits.EXACT_POINTS;
    if (table.rowCount() > most) {
      throw new BadInputException(
          "%s has %d runs, and the limit is %d; keep a subset."
              .formatted(table.file(), table.rowCount(), most));
    }
    List<Map<String, Double>> points = points(table, space, inputsRequired);
    List<double[]> columns = outputs.stream().map(table::numbers).toList();
    List<String> labels =
        table.find("run").or(() -> table.find("id")).map(table::labels).orElse(List.of());
    Optional<String> status = table.find("status");
    List<String> marks =
        FailureMarks.of(table, Stream.concat(space.names().stream(), outputs.stream()).toList());
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < points.size(); row++) {
      Map<String, Double> values = new LinkedHashMap<>();
      String failure = "";
      for (int j = 0; j < outputs.size(); j++) {
        if (Double.isFinite(columns.get(j)[row])) {
          values.put(outputs.get(j), columns.get(j)[row]);
        } else {
          failure = "no value for %s in %s".formatted(outputs.get(j), table.file().getFileName());
        }
      }
      Map<String, double[]> maps = new LinkedHashMap<>();
      for (var field : fields.entrySet()) {
        field.getValue().values().get(row).ifPresent(found -> maps.put(field.getKey(), found));
        failure =
            maps.containsKey(field.getKey())
                ? failure
                : field.getValue().marks().get(row).isEmpty()
                    ? "no row in the table of field " + field.getKey()
                    : field.getValue().marks().get(row);
      }
      failure = marks.get(row).isEmpty() ? failure : marks.get(row);
      if (failure.isEmpty()
          || status.isEmpty()
          || !UNFINISHED.contains(table.text(row, status.get()).toLowerCase(Locale.ROOT))) {
        rows.add(
            new Row(
                place(table, row), number(labels, row), points.get(row), values, maps, failure));
      }
    }
    return rows;
  }

  /**
   * Marks as failed each row whose field has holes that the usual mask lacks. A field of the wrong
   * length is an error in the table, and throws.
   */
  public static List<Row> withValidFields(List<Row> rows, List<Study.Field> fields) {
    List<Row> checked = new ArrayList<>(rows);
    for (Study.Field field : fields) {
      Map<Integer, FieldMask> masks = new TreeMap<>();
      for (int i = 0; i < rows.size(); i++) {
        double[] values = rows.get(i).fields.get(field.name());
        if (values != null && checked.get(i).failure.isEmpty()) {
          masks.put(i, FieldMask.of(values));
        }
      }
      if (masks.isEmpty()) {
        continue;
      }
      FieldMask usual = FieldMask.usual(List.copyOf(masks.values()), field.settings().cells());
      masks.forEach(
          (i, own) -> {
            Row row = rows.get(i);
            Optional<String> fault = FieldMismatchText.of(field.name(), own, usual);
            if (own.cells() != usual.cells()) {
              throw new BadInputException(
                  "%s: %s; check its table, and its shape or cells."
                      .formatted(row.place, fault.orElseThrow()));
            }
            fault.ifPresent(
                why ->
                    checked.set(
                        i, new Row(row.place, row.number, row.inputs, row.outputs, Map.of(), why)));
          });
    }
    return checked;
  }

  private static Optional<Integer> number(List<String> labels, int row) {
    return labels.isEmpty()
        ? Optional.empty()
        : Optional.of(labels.get(row))
            .filter(label -> label.matches("[1-9]\\d{0,7}"))
            .map(Integer::valueOf);
  }

  private static String fault(Input input, double value) {
    if (Double.isNaN(value)) {
      return "has no value";
    }
    return "is "
        + NumberText.format(value)
        + (input.scale() == Scale.LOG && value <= 0
            ? ", which has no place on its log scale"
            : ", which is too far from its range");
  }

  private static String place(Table table, int row) {
    return table.file() + ":" + table.line(row);
  }
}
