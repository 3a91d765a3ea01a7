package dev.sonde.simulators.dakota;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** One variable of a parameters file, with its value as Dakota spells it. */
public record Variable(String descriptor, Kind kind, String text) {
  /** In the order that Dakota lists them within a category. */
  public enum Kind {
    CONTINUOUS,
    INTEGER,
    STRING
  }

  /** As C's {@code %.15e}, which rounds the exact value where Java would pad a shorter one. */
  public static Variable continuous(String descriptor, double value) {
    BigDecimal digits = new BigDecimal(value).round(new MathContext(16, RoundingMode.HALF_EVEN));
    return new Variable(descriptor, Kind.CONTINUOUS, String.format(Locale.ROOT, "%.15e", digits));
  }

  public static Variable integer(String descriptor, long value) {
    return new Variable(descriptor, Kind.INTEGER, Long.toString(value));
  }

  public static Variable string(String descriptor, String value) {
    return new Variable(descriptor, Kind.STRING, value);
  }
}
