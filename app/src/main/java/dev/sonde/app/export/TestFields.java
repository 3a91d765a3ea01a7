package dev.sonde.app.export;

import dev.sonde.config.data.FieldTable;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.model.space.InputSpace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fields of runs that were kept out of a fit, to check it on. */
public final class TestFields {
  private TestFields() {}

  /**
   * Reads the fields of those runs of the table that the file has, at the top level of any
   * fidelity. {@code cells} gives their order.
   */
  public static FieldRuns read(Table table, Path file, InputSpace space, CellLayout cells) {
    List<Map<String, Double>> points =
        RunTable.points(
            table,
            new InputSpace(
                space.inputs().stream()
                    .filter(input -> !input.isFidelity() || table.find(input.name()).isPresent())
                    .toList()));
    List<Optional<double[]>> fields = FieldTable.read(file, table, cells).values();
    int[] rows =
        IntStream.range(0, points.size())
            .filter(
                row ->
                    fields.get(row).isPresent()
                        && space.categories().isTop(space.toUnit(points.get(row))))
            .toArray();
    if (rows.length < 2) {
      throw new BadInputException(
          "%s has a field for %d of the runs in %s, and R² needs at least two; check their run columns."
              .formatted(file, rows.length, table.file()));
    }
    return new FieldRuns(
        Arrays.stream(rows).mapToObj(row -> space.toUnit(points.get(row))).toArray(double[][]::new),
        Arrays.stream(rows).mapToObj(row -> fields.get(row).orElseThrow()).toList());
  }

  public static void requireCells(Path file, int found, int wanted) {
    if (found != wanted) {
      throw new BadInputException(
          "%s has %d cells, and the field has %d; give the same cells, in the same order."
              .formatted(file, found, wanted));
    }
  }
}
