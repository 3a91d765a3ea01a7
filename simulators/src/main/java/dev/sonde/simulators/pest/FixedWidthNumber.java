package dev.sonde.simulators.pest;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Spells a number in a given room, with as many significant digits as fit. */
public final class FixedWidthNumber {
  /**
   * With this many significant digits, one more is not worth a spelling such as .5 or 5., which
   * JSON refuses.
   */
  private static final int AMPLE_DIGITS = 6;

  private enum Style {
    TIDY,
    SQUEEZED,
    /** The last resort, since Fortran's F format implies a point where there is none. */
    NO_POINT
  }

  private FixedWidthNumber() {}

  /** Rounds to the nearest, unless that leaves the range and the other way does not. */
  public static Optional<String> real(double value, int width, double lower, double upper) {
    return Stream.of(RoundingMode.HALF_EVEN, RoundingMode.FLOOR, RoundingMode.CEILING)
        .flatMap(mode -> rounded(value, width, mode).stream())
        .filter(
            text ->
                value < lower
                    || value > upper
                    || (Double.parseDouble(text) >= lower && Double.parseDouble(text) <= upper))
        .findFirst()
        .or(
            () ->
                Math.abs(value) < 0.1 && lower <= 0 && upper >= 0
                    ? Optional.of("0.0")
                    : Optional.empty());
  }

  public static Optional<String> whole(double value, int width) {
    return Optional.of(Long.toString(Math.round(value))).filter(text -> text.length() <= width);
  }

  private static Optional<String> rounded(double value, int width, RoundingMode mode) {
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    return fit(exact, width, mode, Math.min(AMPLE_DIGITS, exact.precision()), Style.TIDY)
        .or(() -> fit(exact, width, mode, 1, Style.TIDY, Style.SQUEEZED))
        .or(() -> fit(exact, width, mode, 1, Style.NO_POINT));
  }

  private static Optional<String> fit(
      BigDecimal exact, int width, RoundingMode mode, int fewestDigits, Style... styles) {
    return IntStream.iterate(
            exact.precision(), digits -> digits >= fewestDigits, digits -> digits - 1)
        .mapToObj(digits -> exact.round(new MathContext(digits, mode)).stripTrailingZeros())
        .flatMap(number -> Stream.of(styles).flatMap(style -> spellings(number, style)))
        .filter(text -> text.length() <= width && Double.isFinite(Double.parseDouble(text)))
        .findFirst();
  }

  private static Stream<String> spellings(BigDecimal number, Style style) {
    int exponent = number.precision() - number.scale() - 1;
    Stream<String> usual =
        Stream.of(
            plain(number, style), plain(number.movePointLeft(exponent), style) + "e" + exponent);
    // Moving the point may shorten the exponent, as in .12e-9.
    return style == Style.SQUEEZED
        ? Stream.concat(
            usual,
            Stream.of(plain(number.movePointLeft(exponent + 1), style) + "e" + (exponent + 1)))
        : usual;
  }

  private static String plain(BigDecimal number, Style style) {
    String text = number.stripTrailingZeros().toPlainString();
    return switch (style) {
      case TIDY -> text.contains(".") ? text : text + ".0";
      case SQUEEZED -> text.contains(".") ? text.replaceFirst("^(-?)0\\.", "$1.") : text + ".";
      case NO_POINT -> text;
    };
  }
}
