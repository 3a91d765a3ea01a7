package dev.sonde.model;

/** The sizes past which sonde refuses a study or a file. */
public final class Limits {
  /** Distinct points that are ever kriged exactly, as those of a field or a fidelity must be. */
  public static final int EXACT_POINTS = 5_000;

  /** Runs in all, repeats included. */
  public static final int RUNS = 100_000;

  public static final int INPUTS = 100;
  public static final int OUTPUTS = 500;
  public static final int OBSERVATIONS = 2_000;
  public static final int DRAWS = 50_000;
  public static final int CELLS = 1_000_000;
  public static final int SLOTS = 4_096;
  public static final long FILE_BYTES = 256L << 20;

  private Limits() {}
}
