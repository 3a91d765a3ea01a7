package dev.sonde.model.probability;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The even steps in which an output's values come, as counts and rounded figures do. Its emulator
 * is continuous, so a limit on a step would split that step's results between the two sides.
 */
record ValueGrid(double origin, double step) {
  /** With fewer runs, any values lie on some grid. */
  private static final int FEWEST_RUNS = 6;

  /** A grid with more steps across the values makes no difference. */
  private static final double MOST_STEPS = 1e5;

  private static final double TOLERANCE = 1e-4;
  private static final MathContext PRINTED = new MathContext(12);

  /** The step is the least gap between values, or else a power of ten below that. */
  static Optional<ValueGrid> of(double[] values) {
    double[] sorted = Arrays.stream(values).map(value -> value + 0.0).distinct().sorted().toArray();
    if (values.length < FEWEST_RUNS || sorted.length < 2) {
      return Optional.empty();
    }
    double gap =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElseThrow();
    double finest = (sorted[sorted.length - 1] - sorted[0]) / MOST_STEPS;
    double decimal = Math.pow(10, Math.floor(Math.log10(gap) + TOLERANCE));
    return DoubleStream.concat(
            DoubleStream.of(gap), DoubleStream.iterate(decimal, step -> step / 10).limit(6))
        .filter(step -> step >= finest)
        .mapToObj(step -> new ValueGrid(sorted[0], step))
        .filter(grid -> Arrays.stream(sorted).allMatch(grid::holds))
        .findFirst();
  }

  private boolean holds(double value) {
    double steps = (value - origin) / step;
    return Math.abs(steps - Math.rint(steps)) < TOLERANCE;
  }

  /**
   * An end of a closed interval, moved to midway between the last value inside and the first
   * outside.
   */
  double between(double end, boolean isUpper) {
    double near = origin + step * Math.rint((end - origin) / step);
    if (!Double.isFinite(near)) {
      return end;
    }
    // As the simulator would print it, so that a limit of 0.3 equals a result of 0.3.
    double printed =
        Math.abs(near) < TOLERANCE * step
            ? 0
            : BigDecimal.valueOf(near).round(PRINTED).doubleValue();
    boolean isBelow = isUpper ? printed <= end : printed < end;
    return printed + (isBelow ? step : -step) / 2;
  }
}
