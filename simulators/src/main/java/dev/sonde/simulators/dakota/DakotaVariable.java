package dev.sonde.simulators.dakota;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * One variable of a parameters file.
 *
 * @param text the value as Dakota spells it in the standard and APREPRO formats
 * @param json the value for the JSON format, in which a real keeps all its digits
 */
public record DakotaVariable(String descriptor, Kind kind, String text, JsonNode json) {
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
        descriptor,
        Kind.CONTINUOUS,
        String.format(Locale.ROOT, "%.15e", digits),
        DoubleNode.valueOf(value));
  }

  public static DakotaVariable integer(String descriptor, long value) {
    return new DakotaVariable(
        descriptor, Kind.INTEGER, Long.toString(value), LongNode.valueOf(value));
  }

  public static DakotaVariable string(String descriptor, String value) {
    return new DakotaVariable(descriptor, Kind.STRING, value, TextNode.valueOf(value));
  }
}
