package dev.sonde.config.study;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a field's cells are called, and where they lie.
 *
 * @param names empty if the cells only have numbers
 * @param coordinates by name, in the order of the table that gave them
 */
public record CellLayout(
    @JsonProperty("size") int size,
    @JsonProperty("names") List<String> names,
    @JsonProperty("coordinates") Map<String, double[]> coordinates) {
  /**
   * Reads a table with a row per cell. A column called cell names them, and the other numeric
   * columns are coordinates.
   */
  public static CellLayout of(Table table) {
    if (table.rowCount() == 0 || table.rowCount() > Limits.CELLS) {
      throw new BadInputException(
          "%s has %d rows; give one for each cell, up to the limit of %d."
              .formatted(table.file(), table.rowCount(), Limits.CELLS));
    }
    Optional<String> label = table.find("cell");
    Map<String, double[]> coordinates = new LinkedHashMap<>();
    table.columns().stream()
        .filter(column -> !label.equals(Optional.of(column)) && table.isNumeric(column))
        .forEach(column -> coordinates.put(column, table.numbers(column)));
    List<String> names =
        label
            .map(
                column ->
                    IntStream.range(0, table.rowCount())
                        .mapToObj(row -> table.text(row, column))
                        .toList())
            .orElse(List.of());
    return new CellLayout(table.rowCount(), names, coordinates);
  }

  public static CellLayout named(List<String> names) {
    return new CellLayout(names.size(), names, Map.of());
  }

  /** The layout of a row-major array, whose indices, from 1, are the coordinates. */
  public CellLayout shaped(List<Integer> shape) {
    Map<String, double[]> indices = new LinkedHashMap<>(coordinates);
    int stride = size;
    for (int length : shape) {
      stride /= length;
      int step = stride;
      indices.put(
          "i" + (indices.size() + 1),
          IntStream.range(0, size)
              .mapToDouble(cell -> Math.floorDiv(cell, step) % length + 1)
              .toArray());
    }
    return new CellLayout(size, names, indices);
  }

  public String name(int cell) {
    return names.size() == size ? names.get(cell) : "c" + (cell + 1);
  }
}
