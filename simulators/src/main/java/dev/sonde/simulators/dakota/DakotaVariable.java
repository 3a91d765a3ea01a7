package dev.sonde.simulators.dakota;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** One variable of a parameters file, with its value as Dakota spells it. */
public record DakotaVariable(String descriptor, Kind kind, String text) {
  /** In the order that Dakota lists them within a category. */
  public enum Kind {
    CONTINUOUS,
    INTEGER,
    STRING
  }

  /** As C's {@code %.15e}, which rounds the exact value where Java would pad a shorter one. */
  public static DakotaVariable continuous(String descriptor, double value) {
    BigDecimal digits = new BigDecimal(value).round(new MathContext(16, RoundingMode.HALF_EVEN));
    return new DakotaVariable(
        descriptor, Kind.CONTINUOUS, String.format(Locale.ROOT, "%.15e", digits));
  }

  public static DakotaVariable integer(String descriptor, long value) {
    return new DakotaVariable(descriptor, Kind.INTEGER, Long.toString(value));
  }

  public static DakotaVariable string(String descriptor, String value) {
    return new DakotaVariable(descriptor, Kind.STRING, value);
  }
}
