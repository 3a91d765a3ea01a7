package dev.sonde.config.text;

import dev.sonde.model.space.Input;
import dev.sonde.model.space.Scale;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** Rounds the numbers that are sent to a chart, which keeps its JSON short. */
public final class ChartNumbers {
  private static final int VISIBLE_DIGITS = 6;

  private ChartNumbers() {}

  /** To six digits of their spread. */
  public static double[] rounded(DoubleStream values) {
    double[] all = values.toArray();
    DoubleSummaryStatistics span = Arrays.stream(all).filter(Double::isFinite).summaryStatistics();
    double shared =
        Math.ceil(
            Math.log10(Math.max(-span.getMin(), span.getMax()) / (span.getMax() - span.getMin())));
    MathContext digits =
        new MathContext(VISIBLE_DIGITS + (shared > 0 ? (int) Math.min(11, shared) : 0));
    return Arrays.stream(all)
        .map(value -> Double.isFinite(value) ? new BigDecimal(value, digits).doubleValue() : value)
        .toArray();
  }

  /** To two digits of the width. */
  public static double rounded(double value, double width) {
    return width > 0 && Double.isFinite(width)
        ? new BigDecimal(value)
            .setScale(1 - (int) Math.floor(Math.log10(width)), RoundingMode.HALF_UP)
            .doubleValue()
        : value;
  }

  /**
   * The {@link #position} of a value near this unit coordinate that is short enough to be shown
   * whole.
   */
  public static double shortPosition(Input input, double unit) {
    double value = input.fromUnit(unit);
    if (input.levels().isPresent() || unit <= 0 || unit >= 1) {
      return position(input, value);
    }
    double width =
        Math.min(
            input.upper() - input.lower(), input.scale() == Scale.LOG ? value : Double.MAX_VALUE);
    return Math.max(input.lower(), Math.min(input.upper(), rounded(value, width / 10)));
  }

  /** Where a slider starts. */
  public static double median(Input input) {
    return shortPosition(input, input.unitQuantile(0.5));
  }

  /**
   * Where a chart has a value of an input: at itself, or for a level with no order at its index.
   */
  public static double position(Input input, double value) {
    return input.category().map(category -> (double) category.indexOf(value)).orElse(value);
  }
}
