package dev.sonde.model.emulation;

import java.util.Arrays;

/** What is done to an output before it is taken for a Gaussian process. */
public enum Transform {
  NONE,
  SQRT,
  LOG;

  public boolean admits(double value) {
    return Double.isFinite(forward(value));
  }

  public boolean admits(double[] values) {
    return Arrays.stream(values).allMatch(this::admits);
  }

  double forward(double value) {
    return switch (this) {
      case NONE -> value;
      case SQRT -> Math.sqrt(value);
      case LOG -> Math.log(value);
    };
  }

  double back(double t) {
    return switch (this) {
      case NONE -> t;
      case SQRT -> t * t;
      case LOG -> Math.exp(t);
    };
  }

  /** The derivative of {@link #back}. */
  double backSlope(double t) {
    return switch (this) {
      case NONE -> 1;
      case SQRT -> 2 * t;
      case LOG -> Math.exp(t);
    };
  }
}
