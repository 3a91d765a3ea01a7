package dev.sonde.model.space;

import java.util.Map;
import java.util.Optional;

/**
 * One input of the simulator. The model works in unit coordinates, where the range is [0, 1].
 *
 * @param distribution of the value itself; if empty, uniform along the scale, or over the levels
 * @param levels empty if it can take any value in its range
 */
public record Input(
    String name,
    double lower,
    double upper,
    Scale scale,
    Optional<Distribution> distribution,
    Optional<Levels> levels) {
  public Input {
    if (!(lower < upper) || (scale == Scale.LOG && lower <= 0)) {
      throw new IllegalArgumentException(
          "%s cannot range over [%s, %s]".formatted(name, lower, upper));
    }
  }

  public Input(
      String name, double lower, double upper, Scale scale, Optional<Distribution> distribution) {
    this(name, lower, upper, scale, distribution, Optional.empty());
  }

  public boolean isInteger() {
    return levels.filter(Levels.Whole.class::isInstance).isPresent();
  }

  /** Its levels, if they have no order. */
  public Optional<Category> category() {
    return levels.orElse(null) instanceof Category category
        ? Optional.of(category)
        : Optional.empty();
  }

  /**
   * Its value in a point. Where that leaves it out, a fidelity is at its top level, and any other
   * input NaN.
   */
  public double valueIn(Map<String, Double> point) {
    Double given = point.get(name);
    return given != null ? given : isFidelity() ? fromUnit(1) : Double.NaN;
  }

  public boolean isFidelity() {
    return levels.orElse(null) instanceof Category category && category.isFidelity();
  }

  /** A value as a table or JSON shows it: itself, or the label of its level if that is a word. */
  public Object shown(double value) {
    return category().flatMap(own -> own.withValue(value)).map(Category.Level::shown).orElse(value);
  }

  public static Input uniform(String name, double lower, double upper) {
    return new Input(name, lower, upper, Scale.LINEAR, Optional.empty());
  }

  /** The length of the range along the scale. */
  public double width() {
    return scale.forward(upper) - scale.forward(lower);
  }

  public boolean contains(double value) {
    return category().isPresent() ? admits(value) : value >= lower && value <= upper;
  }

  /** Whether the value has a unit coordinate, in the range or out of it. */
  public boolean admits(double value) {
    return Double.isFinite(toUnit(value));
  }

  public double toUnit(double value) {
    if (levels.orElse(null) instanceof Category category) {
      return category.toUnit(value);
    }
    return (scale.forward(value) - scale.forward(lower)) / width();
  }

  /** Never outside the range or between levels, and exact at the ends. */
  public double fromUnit(double unit) {
    if (levels.orElse(null) instanceof Category category) {
      return category.at(unit).value();
    }
    if (unit <= 0 || unit >= 1) {
      return unit <= 0 ? lower : upper;
    }
    double value = clamp(scale.back(scale.forward(lower) + unit * width()));
    return levels.isPresent() ? levels.get().nearest(value) : value;
  }

  /** The unit coordinate below which this share of the input's distribution lies. */
  public double unitQuantile(double probability) {
    return distribution
        .map(law -> snap(toUnit(clamp(law.quantile(probability)))))
        .orElseGet(() -> level(probability));
  }

  /** The unit coordinate of the nearest value that it can take. */
  double snap(double unit) {
    return levels.isPresent() ? toUnit(fromUnit(unit)) : unit;
  }

  /**
   * Gives each level an equal share of [0, 1]; but whole numbers on a log scale have theirs along
   * it, and a fidelity is always at its top level, which every answer is about.
   */
  double level(double uniform) {
    if (isFidelity()) {
      return snap(1);
    }
    if (levels.isEmpty() || (isInteger() && scale == Scale.LOG)) {
      return snap(uniform);
    }
    long count = levels.get().count();
    return toUnit(levels.get().value(Math.min(count - 1, (long) (uniform * count))));
  }

  private double clamp(double value) {
    return Math.max(lower, Math.min(upper, value));
  }
}
