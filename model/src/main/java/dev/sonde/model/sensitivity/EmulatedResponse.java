package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.fields.FieldEmulator;
import java.util.List;

/** A scalar or a field output, as it responds to the inputs. A scalar is a field of one cell. */
public interface EmulatedResponse {
  /** Its values at many points, which are made a few cells at a time. */
  interface Sample {
    /** A row per cell of the range and a column per point; NaN in a masked cell. */
    double[][] values(int from, int to);
  }

  int cells();

  /** What runs at these points might give, each with its own draw of the emulator's error. */
  Sample runs(double[][] points, Seed seed, Parallel parallel);

  /**
   * Each group of points on its own {@link PosteriorRealisation}; the groups' columns follow each
   * other.
   */
  Sample realisations(List<double[][]> groups, Seed seed, Parallel parallel);

  /** Restricted to these cells, which must be in ascending order. */
  default EmulatedResponse at(int[] cells) {
    return new CellSubsetResponse(this, cells);
  }

  static EmulatedResponse of(Emulator emulator) {
    return new ScalarResponse(emulator);
  }

  static EmulatedResponse of(FieldEmulator emulator) {
    return new FieldResponse(emulator);
  }
}
