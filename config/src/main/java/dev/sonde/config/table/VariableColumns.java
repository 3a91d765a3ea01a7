package dev.sonde.config.table;

import dev.sonde.model.Limits;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.StoredVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table in a NetCDF or HDF5 file: the variables along one dimension, or one variable of rows and
 * columns.
 */
final class VariableColumns {
  /** At about this many characters each, more values would be a file over the limit. */
  private static final long MOST_VALUES = Limits.FILE_BYTES / 20;

  private VariableColumns() {}

  static List<String> lines(FilePart address) {
    try (ArrayFile file = ArrayFile.open(address)) {
      Optional<StoredVariable> named =
          address.part().flatMap(file::find).filter(own -> !own.isCoordinate());
      List<StoredVariable> columns =
          named
              .map(List::of)
              .orElseGet(
                  () ->
                      alongOneDimension(
                          file, address.part().map(part -> part.replaceAll("^/|/$", ""))));
      if (columns.stream().mapToDouble(StoredVariable::size).sum() > MOST_VALUES) {
        throw file.bad(
            "has over the limit of %d values for a table; keep only what is needed."
                .formatted(MOST_VALUES));
      }
      return columns.get(0).shape().size() == 1
          ? ofColumns(file, columns)
          : ofMatrix(file, columns.get(0));
    }
  }

  /**
   * {@code part} names the dimension or the group. Without it, the dimension is that which most
   * variables share.
   */
  private static List<StoredVariable> alongOneDimension(ArrayFile file, Optional<String> part) {
    Map<String, List<StoredVariable>> byDimension =
        file.variables().stream()
            .filter(own -> own.shape().size() == 1)
            .filter(
                own ->
                    part.map(
                            name ->
                                own.dimensions().contains(name) || own.group().equals(name + "/"))
                        .orElse(true))
            .collect(
                Collectors.groupingBy(
                    own -> own.dimensions().get(0) + " " + own.shape(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    ToIntFunction<List<StoredVariable>> count =
        all -> (int) all.stream().filter(own -> !own.isCoordinate()).count();
    int most = byDimension.values().stream().mapToInt(count).max().orElse(0);
    List<List<StoredVariable>> best =
        byDimension.values().stream().filter(all -> count.applyAsInt(all) == most).toList();
    if (most == 0) {
      return List.of(file.chosen());
    }
    if (best.size() > 1) {
      throw file.bad(
          "has several tables, %s; name the dimension or the group of one after a #."
              .formatted(
                  best.stream()
                      .map(all -> "one of " + ArrayFile.listed(all))
                      .collect(Collectors.joining(" and "))));
    }
    return best.get(0);
  }

  private static List<String> ofColumns(ArrayFile file, List<StoredVariable> variables) {
    List<List<String>> columns = variables.stream().map(own -> cells(file, own)).toList();
    boolean distinct =
        variables.stream().map(StoredVariable::shortName).distinct().count() == variables.size();
    List<String> lines = new ArrayList<>();
    lines.add(
        line(
            variables.stream()
                .map(own -> TabSeparated.text(distinct ? own.shortName() : own.name()))));
    lines.add(line(variables.stream().map(own -> TabSeparated.text("[" + own.unit() + "]"))));
    IntStream.range(0, columns.get(0).size())
        .forEach(row -> lines.add(line(columns.stream().map(cells -> cells.get(row)))));
    return lines;
  }

  /** It has a header only if its second dimension has names. */
  private static List<String> ofMatrix(ArrayFile file, StoredVariable variable) {
    if (variable.shape().size() != 2 || variable.size() == 0) {
      throw file.bad(
          "variable %s has the shape %s, and a table needs rows and columns."
              .formatted(variable.name(), variable.shape()));
    }
    List<String> cells = cells(file, variable);
    int width = variable.shape().get(1).intValue();
    List<String> lines = new ArrayList<>();
    file.coordinate(variable, 1)
        .filter(StoredVariable::isText)
        .ifPresent(names -> lines.add(line(cells(file, names).stream())));
    for (int from = 0; from < cells.size(); from += width) {
      lines.add(line(cells.subList(from, from + width).stream()));
    }
    return lines;
  }

  private static List<String> cells(ArrayFile file, StoredVariable variable) {
    return variable.isText()
        ? file.texts(variable).stream().map(TabSeparated::text).toList()
        : Arrays.stream(file.numbers(variable)).mapToObj(TabSeparated::number).toList();
  }

  private static String line(Stream<String> cells) {
    return cells.collect(Collectors.joining("\t"));
  }
}
