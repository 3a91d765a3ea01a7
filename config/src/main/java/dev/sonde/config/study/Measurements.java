package dev.sonde.config.study;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import dev.sonde.config.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The numbers of a table of observations, or of the targets, which the journal keeps so that a
 * study folder needs no other file.
 *
 * @param lines of the table that the rows came from
 * @param columns by name; NaN where a value is missing
 */
public record Measurements(List<Integer> lines, Map<String, double[]> columns) {
  public static final Measurements NONE = new Measurements(List.of(), Map.of());

  /** Takes from the table those of the named columns that it has. */
  public static Measurements of(Table table, List<String> names) {
    Map<String, double[]> columns = new TreeMap<>();
    names.stream()
        .filter(name -> table.find(name).isPresent())
        .forEach(name -> columns.put(name, table.numbers(name)));
    return new Measurements(
        IntStream.range(0, table.rowCount()).mapToObj(table::line).toList(), columns);
  }

  public static Measurements parse(String json) {
    Config config = ConfigFactory.parseString(json);
    Map<String, double[]> columns = new TreeMap<>();
    for (Config column : config.getConfigList("columns")) {
      columns.put(
          column.getString("name"),
          column.getStringList("values").stream().mapToDouble(Double::parseDouble).toArray());
    }
    return new Measurements(config.getIntList("lines"), columns);
  }

  /** The form that the journal keeps. Values are strings, since JSON has no NaN. */
  public String json() {
    List<Map<String, Object>> list =
        columns.entrySet().stream()
            .map(
                column ->
                    Map.of(
                        "name",
                        column.getKey(),
                        "values",
                        Arrays.stream(column.getValue()).mapToObj(Double::toString).toList()))
            .toList();
    return ConfigValueFactory.fromMap(Map.of("lines", lines, "columns", list))
        .render(ConfigRenderOptions.concise());
  }

  /** One value; NaN if it is missing or there is no such column. */
  public double value(String name, int row) {
    double[] column = columns.get(name);
    return column == null ? Double.NaN : column[row];
  }
}
