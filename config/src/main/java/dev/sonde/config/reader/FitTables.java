package dev.sonde.config.reader;

import dev.sonde.config.data.TableJoin;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables that {@code fit} is given, side by side.
 *
 * @param parts each table by itself, with its names
 * @param names of the columns that had no header
 */
public record FitTables(Table joined, List<Table> parts, List<String> names) {
  /**
   * Without {@code names}, columns that have no header are the inputs and then the outputs, by the
   * names that are given for those, or else x1, x2, … and y.
   *
   * @param hasFields whether the study can do without an output that is a number
   */
  public static FitTables read(
      List<Path> files,
      List<String> names,
      List<String> inputs,
      List<String> outputs,
      boolean hasFields,
      Consumer<String> notes) {
    List<Table> tables =
        files.stream().map(file -> Table.read(file, Table.Header.OPTIONAL)).toList();
    List<Table> bare = tables.stream().filter(table -> !table.hasHeader()).toList();
    if (bare.isEmpty() && !names.isEmpty()) {
      throw new BadInputException(
          "--names is for a table that has no header, and %s has one (%s); remove the one or the other."
              .formatted(files.get(0), MessageExcerpts.firstOf(tables.get(0).columns(), 5)));
    }
    List<String> used =
        !names.isEmpty() || bare.isEmpty()
            ? names.stream().map(String::strip).toList()
            : assumedNames(tables, inputs, outputs, hasFields);
    List<Table> parts = TableJoin.named(tables, used);
    for (int t = 0; t < parts.size() && names.isEmpty(); t++) {
      if (!tables.get(t).hasHeader()) {
        notes.accept(
            "%s has no header, so its columns are taken for %s; name them otherwise with --names."
                .formatted(files.get(t), String.join(", ", parts.get(t).columns())));
      }
    }
    return new FitTables(TableJoin.of(parts, notes), parts, used);
  }

  private static List<String> assumedNames(
      List<Table> tables, List<String> inputs, List<String> outputs, boolean hasFields) {
    int all =
        tables.stream()
            .filter(table -> !table.hasHeader())
            .mapToInt(table -> table.columns().size())
            .sum();
    int ofInputs =
        tables.get(0).hasHeader()
            ? 0
            : tables.size() > 1
                ? tables.get(0).columns().size()
                : Math.max(0, all - (outputs.isEmpty() && !hasFields ? 1 : outputs.size()));
    int ofOutputs = all - ofInputs;
    List<String> xs = IntStream.rangeClosed(1, ofInputs).mapToObj(k -> "x" + k).toList();
    List<String> ys =
        IntStream.rangeClosed(1, ofOutputs).mapToObj(k -> ofOutputs == 1 ? "y" : "y" + k).toList();
    // Names that are among the default ones choose columns; any others name them all.
    return Stream.concat(
            (ofInputs == 0 || xs.containsAll(inputs) ? xs : inputs).stream(),
            (ofOutputs == 0 || ys.containsAll(outputs) ? ys : outputs).stream())
        .map(String::strip)
        .toList();
  }

  /**
   * The columns of the first table that holds none of these outputs, which are the inputs unless
   * they are named.
   */
  List<String> inputSide(List<String> outputs) {
    return parts.stream()
        .filter(table -> outputs.stream().noneMatch(table.columns()::contains))
        .findFirst()
        .orElse(joined)
        .columns();
  }

  /** The key {@code data} of a study of these runs. */
  Map<String, Object> keys(Map<String, Path> fields) {
    List<String> files = parts.stream().map(table -> absolute(table.file())).toList();
    Map<String, Object> keys =
        new HashMap<>(
            Map.of(
                "runs",
                files.size() == 1 ? files.get(0) : files,
                "fields",
                fields.entrySet().stream()
                    .collect(
                        Collectors.toMap(Map.Entry::getKey, field -> absolute(field.getValue())))));
    if (!names.isEmpty()) {
      keys.put("names", names);
    }
    return keys;
  }

  private static String absolute(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }
}
