package dev.sonde.simulators.extraction;

import java.nio.file.Path;

/** A table that a run wrote. Whatever is wrong with it is a {@code BadInputException}. */
public interface OutputTable {
  /** The reader of tables, which lives with the study file's. */
  interface Source {
    OutputTable read(Path file);
  }

  /** With NaN for a missing value. */
  double[] all(String column);

  /** The finite number in the last row. */
  double last(String column);
}
