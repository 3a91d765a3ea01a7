package dev.sonde.simulators.text;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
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
    if (isPlain(text)) {
      return OptionalDouble.of(NumberInput.parseDouble(text, true));
    }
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

  /**
   * Whether it is only ASCII digits, with perhaps a sign, a point and an exponent after e or E.
   * Most numbers are.
   */
  public static boolean isPlain(String text) {
    int first = afterSign(text, 0);
    int end = afterDigits(text, first);
    int digits = end - first;
    if (end < text.length() && text.charAt(end) == '.') {
      int fraction = end + 1;
      end = afterDigits(text, fraction);
      digits += end - fraction;
    }
    if (digits > 0 && end < text.length() && (text.charAt(end) == 'e' || text.charAt(end) == 'E')) {
      int exponent = afterSign(text, end + 1);
      return exponent < text.length() && afterDigits(text, exponent) == text.length();
    }
    return digits > 0 && end == text.length();
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /**
   * The shortest text that reads back as exactly this value: {@code 3}, {@code 0.25}, {@code
   * 1.5e-7}.
   */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    String text = NumberOutput.toString(value, true);
    double size = Math.abs(value);
    if (size == 0 || (size >= 1e-3 && size < 1e7)) {
      return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
    return size >= 1e-4 && size < 1e15
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text.replace(".0E", "E").replace('E', 'e');
  }
}
