package dev.sonde.app.export;

import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.CsvWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Writes a row per cell of a field: its name and coordinates, then the figures that it is given.
 */
final class CellTable implements Consumer<List<Double>> {
  private final CsvWriter csv;
  private final CellLayout layout;
  private int cell;

  CellTable(CsvWriter csv, CellLayout layout, List<String> columns) {
    this.csv = csv;
    this.layout = layout;
    csv.row(
        Stream.of(List.of("cell"), layout.coordinates().keySet(), columns)
            .flatMap(Collection::stream)
            .toList());
  }

  @Override
  public void accept(List<Double> figures) {
    List<Object> row = new ArrayList<>(List.of(layout.name(cell)));
    layout.coordinates().values().forEach(values -> row.add(values[cell]));
    row.addAll(figures);
    csv.row(row);
    cell++;
  }
}
