package dev.sonde.config.text;

import dev.sonde.model.probability.ProbabilityEstimate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** A probability and its interval, with no more digits than are known. The ends round outwards. */
public record ProbabilityText(double value, double lower, double upper) {

  public static ProbabilityText of(ProbabilityEstimate estimate) {
    double width = estimate.upper() - estimate.lower();
    return new ProbabilityText(
        rounded(
            estimate.value(),
            width,
            estimate.value() == estimate.upper() ? RoundingMode.UP : RoundingMode.HALF_EVEN),
        rounded(estimate.lower(), width, RoundingMode.DOWN),
        rounded(estimate.upper(), width, RoundingMode.UP));
  }

  private static double rounded(double value, double width, RoundingMode mode) {

    return value > 0
        ? BigDecimal.valueOf(value)
            .round(new MathContext(TextFormat.knownDigits(value, width / 2), mode))
            .doubleValue()
        : 0;
  }

  /** As in "2.2e-3", or "0.25". */
  public static String format(double probability) {
    BigDecimal exact = BigDecimal.valueOf(probability).stripTrailingZeros();
    int exponent = exact.precision() - exact.scale() - 1;
    return probability == 0 || probability >= 0.01
        ? exact.toPlainString()
        : exact.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** To one digit. */
  public static String roughly(double probability) {
    return format(BigDecimal.valueOf(probability).round(new MathContext(1)).doubleValue());
  }
}
