package dev.sonde.simulators.arrays;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** One variable of a NetCDF or HDF5 file, as a field. A hole is NaN. */
public record GriddedField(Grid grid, double[] values) {
  public static GriddedField read(FilePart address) {
    try (ArrayFile file = ArrayFile.open(address)) {
      StoredVariable variable = file.chosen();
      if (variable.size() == 0 || variable.size() > Limits.CELLS) {
        throw file.bad(
            variable.size() == 0
                ? "variable %s has no values.".formatted(variable.name())
                : "variable %s has %.0f cells, which is over the limit of %d; coarsen it, or keep one time."
                    .formatted(variable.name(), variable.size(), Limits.CELLS));
      }
      return new GriddedField(
          file.grid(variable, IntStream.range(0, variable.shape().size()).toArray()),
          file.numbers(variable));
    }
  }

  /** The variable's one value or, of a series, its last. */
  public static double scalar(FilePart address) {
    try (ArrayFile file = ArrayFile.open(address)) {
      StoredVariable variable = file.chosen();
      if (variable.shape().stream().skip(1).anyMatch(length -> length > 1)) {
        throw file.bad(
            "variable %s has the shape %s, and is neither one number nor a series; add field = true."
                .formatted(variable.name(), variable.shape()));
      }
      double[] values = file.numbers(variable);
      if (values.length == 0 || !Double.isFinite(values[values.length - 1])) {
        throw file.bad(
            "the last value of variable %s is missing or infinite".formatted(variable.name()));
      }
      return values[values.length - 1];
    }
  }

  /** Its values in the order of another grid's cells. */
  public double[] on(Grid other, String source) {
    return Arrays.stream(grid.cellsOf(other, source)).mapToDouble(cell -> values[cell]).toArray();
  }

  /**
   * Its values, which must be in the order of any such grid. A worker has no grid to reorder them
   * by.
   */
  public double[] alreadyOn(Optional<Grid> other, String source) {
    if (other.filter(Grid::hasPositions).isPresent()
        && grid.hasPositions()
        && !Arrays.equals(
            grid.cellsOf(other.get(), source), IntStream.range(0, values.length).toArray())) {
      throw new BadInputException(
          source
              + ": its axes are in another order or direction than those of the field's cells; take cells from a file that the simulator wrote.");
    }
    return values;
  }
}
