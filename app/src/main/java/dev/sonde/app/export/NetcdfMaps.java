package dev.sonde.app.export;

import dev.sonde.config.study.CellLayout;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.arrays.NetcdfWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * Gathers a row of figures for each cell, as {@link CellTable} does, and writes a NetCDF variable
 * for each column.
 */
final class NetcdfMaps implements Consumer<List<Double>> {
  private final CellLayout layout;
  private final List<String> columns;
  private final double[][] maps;
  private int cell;

  NetcdfMaps(CellLayout layout, List<String> columns) {
    this.layout = layout;
    this.columns = columns;
    maps = new double[columns.size()][layout.size()];
  }

  @Override
  public void accept(List<Double> figures) {
    for (int k = 0; k < maps.length; k++) {
      maps[k][cell] = figures.get(k);
    }
    cell++;
  }

  /** {@code unit} is the field's by the study file; if empty, the grid's stands in. */
  void write(Path file, String field, String unit) {
    Grid grid = layout.asGrid();
    NetcdfWriter writer = new NetcdfWriter(grid);
    for (int k = 0; k < maps.length; k++) {
      writer.add(
          columns.get(k),
          columns.get(k) + " of " + field,
          columns.get(k).equals("probability") ? "1" : unit.isEmpty() ? grid.unit() : unit,
          maps[k]);
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      writer.write(out);
    } catch (IOException e) {
      throw new BadInputException(
          "%s: cannot be written; check that its folder exists, is yours and has room."
              .formatted(file),
          e);
    }
  }
}
