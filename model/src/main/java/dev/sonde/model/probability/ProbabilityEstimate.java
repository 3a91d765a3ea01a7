package dev.sonde.model.probability;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.space.NormalScores;

/**
 * A probability, with a 95% interval that holds the emulators' error and the sampling's.
 *
 * @param samplingError the standard error of the sampling alone, as a share of the value
 * @param isBound whether the event was not found, or its opposite was not, so that the value is
 *     only an end of the interval
 */
public record ProbabilityEstimate(
    @JsonProperty("value") double value,
    @JsonProperty("lower") double lower,
    @JsonProperty("upper") double upper,
    @JsonProperty("samplingError") double samplingError,
    @JsonProperty("isBound") boolean isBound) {
  public static ProbabilityEstimate below(double bound) {
    return new ProbabilityEstimate(bound, 0, bound, 0, true);
  }

  /** Half of the interval's width, as a share of the value. */
  public double relativeError() {
    return (upper - lower) / 2 / value;
  }

  /** The reliability index, −Φ⁻¹ of the value. */
  public double beta() {
    return -NormalScores.of(value);
  }

  /** Of the rest of a whole that has this probability, give or take so much. A bound stays one. */
  public ProbabilityEstimate restOf(double whole, double slack) {
    double rest = Math.max(0, whole - value);
    return new ProbabilityEstimate(
        rest,
        Math.max(0, rest - Math.hypot(upper - value, slack)),
        Math.min(1, rest + Math.hypot(value - lower, slack)),
        samplingError * value / rest,
        isBound);
  }
}
