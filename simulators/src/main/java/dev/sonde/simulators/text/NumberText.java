package dev.sonde.simulators.text;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as simulators print and read them, in any locale. */
public final class NumberText {
  private static final Pattern DECIMAL =
      Pattern.compile("([+-]?(?:\\d++\\.?+\\d*+|\\.\\d++))(?:[eEdDqQ]([+-]?\\d++))?");
  // Fortran drops the letter from a three-digit exponent. The point tells it from a range, 1-100.
  private static final Pattern BARE_EXPONENT =
      Pattern.compile("([+-]?(?:\\d++\\.\\d*+|\\.\\d++))([+-]\\d{3})");
  private static final Pattern NAN =
      Pattern.compile("(?i)[+-]?(?:[qs]?nan[qs]?(?:\\(\\w*+\\))?|1\\.#(?:[qs]nan|ind)0*+)");
  private static final Pattern INFINITY =
      Pattern.compile("(?i)[+-]?(?:inf|infinity|∞|1\\.#inf0*+)");

  private NumberText() {}

  /**
   * Reads a plain or Fortran number ({@code 1.5D+03}, {@code 1.5-103}), or a spelling of NaN or
   * infinity, with any blanks around it. Empty for everything else.
   */
  public static OptionalDouble parse(String text) {
    String word = text.strip();
    Matcher number = DECIMAL.matcher(word);
    if (number.matches() || number.usePattern(BARE_EXPONENT).matches()) {
      String exponent = number.group(2);
      return OptionalDouble.of(
          Double.parseDouble(exponent == null ? word : number.group(1) + "e" + exponent));
    }
    if (NAN.matcher(word).matches()) {
      return OptionalDouble.of(Double.NaN);
    }
    if (INFINITY.matcher(word).matches()) {
      return OptionalDouble.of(
          word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }
    return OptionalDouble.empty();
  }

  /** Text that reads back as exactly this value: {@code 3}, {@code 0.25}, {@code 1.5e-7}. */
  public static String format(double value) {
    if (Double.isNaN(value)) {
      return "nan";
    }
    if (Math.copySign(1, value) < 0) {
      return "-" + format(-value);
    }
    if (Double.isInfinite(value)) {
      return "inf";
    }
    if (value == 0 || (value >= 1e-4 && value < 1e15)) {
      return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
    return Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }
}
