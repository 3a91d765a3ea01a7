package dev.sonde.config.data;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row's values by name, as a view of a table's columns: a map for each of a million rows would
 * cost more than their predictions.
 */
final class RowInputs extends AbstractMap<String, Double> {
  private final Map<String, double[]> columns;
  private final int row;

  RowInputs(Map<String, double[]> columns, int row) {
    this.columns = columns;
    this.row = row;
  }

  @Override
  public @Nullable Double get(Object name) {
    double[] column = columns.get(name);
    return column == null ? null : column[row];
  }

  @Override
  public boolean containsKey(Object name) {
    return columns.containsKey(name);
  }

  @Override
  public int size() {
    return columns.size();
  }

  @Override
  public Set<Entry<String, Double>> entrySet() {
    Map<String, Double> values = new LinkedHashMap<>();
    columns.forEach((name, column) -> values.put(name, column[row]));
    return Collections.unmodifiableMap(values).entrySet();
  }
}
