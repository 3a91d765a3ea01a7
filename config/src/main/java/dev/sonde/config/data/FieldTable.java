package dev.sonde.config.data;

import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.text.Npy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One field's values in the runs of a table.
 *
 * @param values for each row of that table; empty where there are none. An infinite value is a hole
 * @param marks for each row, why the field's file says that its run failed; empty if it does not
 */
public record FieldTable(CellLayout layout, List<Optional<double[]>> values, List<String> marks) {
  /** Where a field's cells lie: from a variable of a NetCDF or HDF5 file, or else from a table. */
  public static CellLayout cells(Path file) {
    FilePart address = FilePart.of(file);
    return ArrayFile.isArrayFile(address)
        ? FieldArrays.layout(address)
        : CellLayout.of(Table.read(file));
  }

  /**
   * Reads a table, a .npy array or a variable, with its cells in the order of those that are {@code
   * known}.
   */
  public static FieldTable read(Path file, Table runs, CellLayout known) {
    FilePart address = FilePart.of(file);
    RowLabels wanted = RowLabels.of(runs);
    FieldRows read =
        ArrayFile.isArrayFile(address)
            ? FieldArrays.ofVariable(address, wanted, known)
            : Npy.isNpy(file)
                ? FieldArrays.ofNpy(file)
                : FieldColumns.read(file, wanted, known.names());
    read.rows()
        .forEach(
            row -> Arrays.setAll(row, cell -> Double.isFinite(row[cell]) ? row[cell] : Double.NaN));
    int[] match = wanted.rowsIn(read.labels());
    List<String> marks =
        Arrays.stream(match)
            .mapToObj(row -> row < 0 || read.marks().isEmpty() ? "" : read.marks().get(row))
            .toList();
    return new FieldTable(
        read.layout(),
        IntStream.range(0, match.length)
            .mapToObj(
                row ->
                    match[row] < 0 || !marks.get(row).isEmpty()
                        ? Optional.<double[]>empty()
                        : Optional.of(read.rows().get(match[row])))
            .toList(),
        marks);
  }
}
