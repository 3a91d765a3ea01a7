package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.Grid;
import dev.sonde.simulators.arrays.GriddedField;
import java.nio.file.Path;
import java.util.Optional;

/**
 * One field in a file: its numbers in order, from text, CSV, .npy, NetCDF or HDF5. A hole is NaN.
 */
public final class FieldFile {
  private FieldFile() {}

  /** Throws a {@link BadInputException} for anything else, or for an infinite value. */
  public static double[] read(Path file) {
    return ofRun(file, Optional.empty());
  }

  /** As {@link #read(Path)}; a NetCDF or HDF5 map must be on the field's grid, and in its order. */
  public static double[] ofRun(Path file, Optional<Grid> grid) {
    FilePart address = FilePart.of(file);
    double[] values =
        address.part().isPresent() || ArrayFile.isArrayFile(address)
            ? GriddedField.read(address).alreadyOn(grid, file.toString())
            : Npy.isNpy(file) ? Npy.read(file).values() : FieldText.of(file).values();
    return checked(values, file.toString());
  }

  /**
   * As {@link #read(Path, Optional)}; a NetCDF or HDF5 map is put in the order of the field's grid.
   */
  public static double[] read(Path file, Optional<Integer> cells, Optional<Grid> grid) {
    FilePart address = FilePart.of(file);
    if (!ArrayFile.isArrayFile(address)) {
      return read(file, cells);
    }
    GriddedField map = GriddedField.read(address);
    if (cells.isEmpty() && map.grid().hasPositions() && map.grid().axes().size() > 1) {
      throw new BadInputException(
          file
              + ": its axes may not be in the order and direction of the field's. Give the field cells = \"FILE#variable\", of a file that the simulator wrote, and they are matched.");
    }
    return checked(
        grid.map(own -> map.on(own, file.toString())).orElse(map.values()), file.toString());
  }

  /**
   * A field that a person has saved. Empty cells round its numbers may be holes or a spreadsheet's
   * padding, and the number of cells that it should have decides.
   */
  public static double[] read(Path file, Optional<Integer> cells) {
    if (Npy.isNpy(file)) {
      return read(file);
    }
    FieldText text = FieldText.of(file);
    double[] whole = checked(text.values(), file.toString());
    double[] bare = text.withoutPadding();
    if (cells.isEmpty() && bare.length < whole.length) {
      throw new BadInputException(
          "%s: has %d values, or %d if the empty cells round them are holes; remove those, write NA in them, or give the field a shape."
              .formatted(file, bare.length, whole.length));
    }
    return cells.equals(Optional.of(bare.length)) ? bare : whole;
  }

  /** {@code source} names the values in a refusal. */
  public static void checkSize(int cells, String source) {
    if (cells == 0 || cells > Limits.CELLS) {
      throw new BadInputException(
          source
              + (cells == 0
                  ? ": holds no numbers on lines of their own; remove any column of labels."
                  : ": has over the limit of %d cells; coarsen it.".formatted(Limits.CELLS)));
    }
  }

  /** The values, unless there are none or too many, or one is infinite. */
  public static double[] checked(double[] values, String source) {
    checkSize(values.length, source);
    for (int cell = 0; cell < values.length; cell++) {
      if (Double.isInfinite(values[cell])) {
        throw new BadInputException("%s: value %d is infinite.".formatted(source, cell + 1));
      }
    }
    return values;
  }
}
