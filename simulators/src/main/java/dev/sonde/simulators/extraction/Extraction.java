package dev.sonde.simulators.extraction;

/** How one output is picked out of a file that a run leaves. */
public sealed interface Extraction {
  /** Relative to the run's folder. */
  String file();

  /** Completes "was read from ...", and differs between any two that may read differently. */
  String description();

  /** The first group of a regular expression, which is tried on each line. */
  record ByPattern(String file, String pattern) implements Extraction {
    @Override
    public String description() {
      return "%s by the pattern %s".formatted(file, pattern);
    }
  }

  /** Of a NetCDF or HDF5 file. */
  record ByVariable(String file, String variable) implements Extraction {
    @Override
    public String description() {
      return "variable %s of %s".formatted(variable, file);
    }
  }

  record ByColumn(String file, String column, OutputTable.Source tables) implements Extraction {
    @Override
    public String description() {
      return "column %s of %s".formatted(column, file);
    }
  }
}
