package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;

/** What is done to an output before it is taken for a Gaussian process. */
public enum OutputTransform {
  @JsonProperty("NONE")
  NONE,
  @JsonProperty("SQRT")
  SQRT,
  @JsonProperty("LOG")
  LOG;

  /**
   * The moments of eᵗ are those of the log-normal, as a log-t has none. They stop growing at this
   * sd, or one vague member would carry a mixture's mean off to any size.
   */
  public static final double WIDEST_LOG_SD = 1.5;

  public boolean admits(double value) {
    return Double.isFinite(forward(value));
  }

  public boolean admits(double[] values) {
    return Arrays.stream(values).allMatch(this::admits);
  }

  public double forward(double value) {
    return switch (this) {
      case NONE -> value;
      case SQRT -> Math.sqrt(value);
      case LOG -> Math.log(value);
    };
  }

  public double back(double t) {
    return switch (this) {
      case NONE -> t;
      case SQRT -> t * t;
      case LOG -> Math.exp(t);
    };
  }

  /** The derivative of {@link #back}. */
  public double backSlope(double t) {
    return switch (this) {
      case NONE -> 1;
      case SQRT -> 2 * t;
      case LOG -> Math.exp(t);
    };
  }

  /** Of the value, where the transformed one has this mean and standard deviation. */
  public double mean(double location, double sd) {
    return switch (this) {
      case NONE -> location;
      case SQRT -> location * location + sd * sd;
      case LOG -> Math.exp(location + logVariance(sd) / 2);
    };
  }

  public double variance(double location, double sd) {
    return switch (this) {
      case NONE -> sd * sd;
      case SQRT -> 2 * sd * sd * (2 * location * location + sd * sd);
      case LOG -> mean(location, sd) * mean(location, sd) * Math.expm1(logVariance(sd));
    };
  }

  private static double logVariance(double sd) {
    return Math.pow(Math.min(sd, WIDEST_LOG_SD), 2);
  }
}
