package dev.sonde.goals.calibrate.problem;

/**
 * The error of one output's measurements, which is normal and independent.
 *
 * @param size a standard deviation, or its share of the true value; NaN if it is unknown
 */
public record MeasurementNoise(Kind kind, double size) {
  public static final MeasurementNoise UNKNOWN = new MeasurementNoise(Kind.UNKNOWN, Double.NaN);

  public enum Kind {
    KNOWN,
    PROPORTIONAL,
    UNKNOWN
  }

  public boolean isUnknown() {
    return kind == Kind.UNKNOWN;
  }
}
