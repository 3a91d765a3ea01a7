package dev.sonde.goals.match;

import com.typesafe.config.ConfigObject;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.hocon.StudyPaths;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.Spelling;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.simulators.text.FieldFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the targets of a history match, from a list or a table. Their numbers become {@link
 * Measurements}, by output: its sd, its discrepancy, then what was observed. A limit is followed by
 * 1 if it is an upper one, or −1.
 *
 * @param scalars the outputs that are not fields
 */
record TargetReader(List<String> scalars, List<Study.Field> fields, StudyPaths paths) {
  private static final String EXAMPLE = "targets = [{ output = level, value = 52.4, sd = 0.05 }]";
  private static final List<String> FIGURES =
      List.of("value", "sd", "variance", "discrepancy", "lower", "upper");

  /** One target as it was written. {@code reject} takes a message that follows "the target". */
  private record Entry(
      String output, Map<String, Double> figures, Optional<Path> file, Consumer<String> reject) {
    double get(String key) {
      return figures.getOrDefault(key, Double.NaN);
    }

    boolean has(String key) {
      return figures.containsKey(key);
    }

    /** Whether it has one end only. An infinite end, which a table may have, is none. */
    boolean isLimit() {
      return Double.isFinite(get("upper"))
          ? !(get("lower") > Double.NEGATIVE_INFINITY)
          : Double.isFinite(get("lower")) && !(get("upper") < Double.POSITIVE_INFINITY);
    }
  }

  /**
   * Reads the targets' numbers. For a stored study, whose files may be gone, returns {@code
   * stored}.
   */
  Measurements read(Section block, Measurements stored) {
    Optional<Setting> setting = block.required("targets", EXAMPLE);
    if (setting.isEmpty() || !paths.checked()) {
      return stored;
    }
    Map<String, double[]> columns = new TreeMap<>();
    List<Setting> items = setting.get().list();
    if (items.isEmpty()) {
      setting.get().expected("at least one target, as in " + EXAMPLE);
    }
    for (Setting item : items) {
      for (Entry entry : item.value() instanceof ConfigObject ? fromBlock(item) : fromTable(item)) {
        column(entry)
            .ifPresent(
                column -> {
                  if (columns.put(entry.output, column) != null) {
                    entry.reject.accept("is the second for that output; keep one.");
                  }
                });
      }
    }
    return new Measurements(List.of(), columns);
  }

  /** The targets in the order of the outputs: the scalars, then the fields. */
  List<MatchTarget> targets(Measurements measurements) {
    List<String> names = names();
    List<MatchTarget> targets = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      double[] column = measurements.columns().get(names.get(j));
      boolean isField = j >= scalars.size();
      if (column != null) {
        boolean isLimit = !isField && column.length > 3;
        targets.add(
            new MatchTarget(
                names.get(j),
                isField,
                isField ? j - scalars.size() : j,
                Arrays.copyOfRange(column, 2, isLimit ? 3 : column.length),
                column[0],
                column[1],
                !isLimit
                    ? MatchTarget.Kind.VALUE
                    : column[3] > 0 ? MatchTarget.Kind.UPPER_LIMIT : MatchTarget.Kind.LOWER_LIMIT));
      }
    }
    return targets;
  }

  private List<String> names() {
    return Stream.concat(scalars.stream(), fields.stream().map(Study.Field::name)).toList();
  }

  private List<Entry> fromBlock(Setting item) {
    Section keys = item.section().orElseThrow();
    int before = item.errors().count();
    Optional<String> output = keys.required("output", "output = level").flatMap(Setting::text);
    output.ifPresent(keys::nameItem);
    Map<String, Double> figures = new HashMap<>();
    FIGURES.forEach(
        key ->
            keys.optional(key)
                .flatMap(Setting::number)
                .ifPresent(value -> figures.put(key, value)));
    Optional<Path> file = keys.optional("file").flatMap(paths::file);
    keys.rejectUnknownKeys();
    return item.errors().count() > before
        ? List.of()
        : List.of(
            new Entry(
                output.orElseThrow(),
                figures,
                file,
                fault ->
                    item.reject("has a target for %s that %s".formatted(output.get(), fault))));
  }

  private List<Entry> fromTable(Setting item) {
    List<Entry> entries = new ArrayList<>();
    try {
      for (Table table : paths.file(item).map(Table::read).stream().toList()) {
        refuseMisspeltColumns(table);
        Map<String, double[]> columns = new HashMap<>();
        FIGURES.stream()
            .filter(key -> table.find(key).isPresent())
            .forEach(key -> columns.put(key, table.numbers(key)));
        if (table.rowCount() == 0 || table.rowCount() > Limits.OUTPUTS) {
          item.reject(
              "names %s, which has %d rows; give it one for each target, up to the limit of %d."
                  .formatted(table.file(), table.rowCount(), Limits.OUTPUTS));
          break;
        }
        IntStream.range(0, table.rowCount())
            .forEach(row -> entries.add(row(item, table, columns, row)));
      }
    } catch (BadInputException | InvalidPathException e) {
      item.reject("cannot be read: " + e.getMessage());
    }
    return entries;
  }

  /**
   * Refuses a near miss of a known column. Unknown columns are ignored as notes, and ignoring a
   * discrepancy could rule the true input out.
   */
  private static void refuseMisspeltColumns(Table table) {
    List<String> absent =
        FIGURES.stream().filter(key -> key.length() > 2 && table.find(key).isEmpty()).toList();
    for (String column : table.columns()) {
      Spelling.nearest(column, absent)
          .ifPresent(
              meant -> {
                throw new BadInputException(
                    "%s has the column %s; did you mean %s?"
                        .formatted(table.file(), column, meant));
              });
    }
  }

  private Entry row(Setting item, Table table, Map<String, double[]> columns, int row) {
    String written = table.text(row, "output");
    List<String> alike = names().stream().filter(written::equalsIgnoreCase).toList();
    Map<String, Double> figures = new HashMap<>();
    columns.forEach((key, values) -> figures.put(key, values[row]));
    figures.values().removeIf(value -> value.isNaN());
    return new Entry(
        alike.size() == 1 ? alike.get(0) : written,
        figures,
        table
            .find("file")
            .map(column -> table.text(row, column))
            .filter(name -> !name.isEmpty() && !name.equals("NA"))
            .map(table.file()::resolveSibling),
        fault ->
            item.reject(
                "has a target for %s, at %s:%d, that %s"
                    .formatted(written, table.file(), table.line(row), fault)));
  }

  private Optional<double[]> column(Entry entry) {
    Optional<Study.Field> field =
        fields.stream().filter(own -> own.name().equals(entry.output)).findFirst();
    if (field.isEmpty()
        && scalars.contains(entry.output)
        && entry.file.isEmpty()
        && entry.isLimit()) {
      return limit(entry);
    }
    boolean interval = entry.has("lower") || entry.has("upper");
    double sd =
        interval
            ? (entry.get("upper") - entry.get("lower")) / 6
            : entry.has("sd") ? entry.get("sd") : Math.sqrt(entry.get("variance"));
    double discrepancy = entry.figures.getOrDefault("discrepancy", 0.0);
    String fault = "";
    if (!names().contains(entry.output)) {
      fault = "is not an output; " + Spelling.remedy(entry.output, names());
    } else if (field.isPresent()
        ? entry.file.isEmpty() || interval || entry.has("value")
        : entry.file.isPresent()) {
      fault =
          field.isPresent()
              ? "is for a field; give it a file with the observed map and an sd, and no value or interval."
              : "has a file, which is for a field; give it a value.";
    } else if (interval && (entry.has("value") || entry.has("sd") || entry.has("variance"))) {
      fault = "has both an interval and a value or sd; keep lower and upper, or value and sd.";
    } else if (interval && !(sd > 0 && Double.isFinite(sd))) {
      fault =
          "needs a lower end below its upper end; for a limit on one side, give lower or upper alone.";
    } else if (!interval && field.isEmpty() && !Double.isFinite(entry.get("value"))) {
      fault = "has no value; give it value and sd, or lower and upper, or one of those alone.";
    } else if (!(sd >= 0
        && discrepancy >= 0
        && sd + discrepancy > 0
        && Double.isFinite(sd + discrepancy))) {
      fault =
          "needs an sd: the standard deviation of the observation, above 0, or 0 beside a discrepancy above 0.";
    } else if (Math.abs(Math.sqrt(entry.get("variance")) - sd) > 0.05 * sd) {
      fault = "has a variance that is not the square of its sd; keep one.";
    }
    if (!fault.isEmpty()) {
      entry.reject.accept(fault);
      return Optional.empty();
    }
    return field
        .map(own -> map(entry, own))
        .orElseGet(
            () ->
                Optional.of(
                    new double[] {interval ? entry.get("lower") + 3 * sd : entry.get("value")}))
        .map(
            observed ->
                DoubleStream.concat(DoubleStream.of(sd, discrepancy), Arrays.stream(observed))
                    .toArray());
  }

  /** A limit is exact, unless it has an sd or a discrepancy. */
  private static Optional<double[]> limit(Entry entry) {
    boolean isUpper = Double.isFinite(entry.get("upper"));
    double variance = entry.figures.getOrDefault("variance", 0.0);
    double sd = entry.figures.getOrDefault("sd", Math.sqrt(variance));
    double discrepancy = entry.figures.getOrDefault("discrepancy", 0.0);
    if (entry.has("value")) {
      entry.reject.accept("has both a limit and a value; keep one.");
    } else if (!(sd >= 0 && discrepancy >= 0 && Double.isFinite(sd + discrepancy))) {
      entry.reject.accept(
          "needs an sd and a discrepancy of 0 or more; an exact limit has neither.");
    } else if (entry.has("variance") && !(Math.abs(Math.sqrt(variance) - sd) <= 0.05 * sd)) {
      entry.reject.accept("has a variance that is not the square of its sd; keep one.");
    } else {
      return Optional.of(
          new double[] {sd, discrepancy, entry.get(isUpper ? "upper" : "lower"), isUpper ? 1 : -1});
    }
    return Optional.empty();
  }

  private static Optional<double[]> map(Entry entry, Study.Field field) {
    try {
      double[] map =
          FieldFile.read(entry.file.orElseThrow(), field.settings().cells(), field.grid());
      int cells = field.settings().cells().orElse(map.length);
      if (cells == map.length && Arrays.stream(map).anyMatch(Double::isFinite)) {
        return Optional.of(map);
      }
      entry.reject.accept(
          cells == map.length
              ? "has no value in any cell; check its file."
              : "has %d cells, and the field has %d; give the same cells, in the same order."
                  .formatted(map.length, cells));
    } catch (BadInputException e) {
      entry.reject.accept("cannot be read: " + e.getMessage());
    }
    return Optional.empty();
  }
}
