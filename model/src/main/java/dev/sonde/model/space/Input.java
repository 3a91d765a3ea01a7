package dev.sonde.model.space;

import java.util.Optional;

/**
 * One input of the simulator. The model works in unit coordinates, where the range is [0, 1].
 *
 * @param distribution of the value itself; if empty, uniform along the scale
 */
public record Input(
    String name, double lower, double upper, Scale scale, Optional<Distribution> distribution) {
  public Input {
    if (!(lower < upper) || (scale == Scale.LOG && lower <= 0)) {
      throw new IllegalArgumentException(
          "%s cannot range over [%s, %s]".formatted(name, lower, upper));
    }
  }

  public static Input uniform(String name, double lower, double upper) {
    return new Input(name, lower, upper, Scale.LINEAR, Optional.empty());
  }

  /** The length of the range along the scale. */
  public double width() {
    return scale.forward(upper) - scale.forward(lower);
  }

  public boolean contains(double value) {
    return value >= lower && value <= upper;
  }

  /** Whether the value has a unit coordinate, in the range or out of it. */
  public boolean admits(double value) {
    return Double.isFinite(toUnit(value));
  }

  public double toUnit(double value) {
    return (scale.forward(value) - scale.forward(lower)) / width();
  }

  /** Never outside the range, and exact at its ends. */
  public double fromUnit(double unit) {
    if (unit <= 0 || unit >= 1) {
      return unit <= 0 ? lower : upper;
    }
    return clamp(scale.back(scale.forward(lower) + unit * width()));
  }

  /** The unit coordinate below which this share of the input's distribution lies. */
  public double unitQuantile(double probability) {
    return distribution.map(law -> toUnit(clamp(law.quantile(probability)))).orElse(probability);
  }

  private double clamp(double value) {
    return Math.max(lower, Math.min(upper, value));
  }
}
