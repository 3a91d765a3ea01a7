package dev.sonde.config.study;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.simulators.arrays.Grid;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a field's cells are called, and where they lie.
 *
 * @param names empty if the cells only have numbers
 * @param coordinates by name, in the order of the table that gave them
 * @param grid null unless they are those of an array
 */
public record CellLayout(
    @JsonProperty("size") int size,
    @JsonProperty("names") List<String> names,
    @JsonProperty("coordinates") Map<String, double[]> coordinates,
    @JsonProperty("grid") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Grid grid) {
  public CellLayout(int size, List<String> names, Map<String, double[]> coordinates) {
    this(size, names, coordinates, null);
  }

  public static CellLayout of(Grid grid) {
    return new CellLayout(grid.size(), List.of(), grid.coordinates(), grid);
  }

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
    Grid indices =
        new Grid(
            shape.stream().map(length -> new Grid.Axis("", length, new double[0], "")).toList(),
            Map.of(),
            "");
    return new CellLayout(size, names, indices.coordinates(), Grid.ofShape(shape));
  }

  /** Its grid, or else one axis of cells with the coordinates beside it. */
  public Grid asGrid() {
    return grid != null
        ? grid
        : new Grid(List.of(new Grid.Axis("cell", size, new double[0], "")), coordinates, "");
  }

  public CellLayout withNames(List<String> others) {
    return new CellLayout(size, others, coordinates, grid);
  }

  public String name(int cell) {
    return names.size() == size ? names.get(cell) : "c" + (cell + 1);
  }
}
