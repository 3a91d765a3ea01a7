package dev.sonde.config.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Numbers as a person wants to read them. */
public final class TextFormat {
  private static final String UNKNOWN = "-";

  /** Always with milliseconds, so that the texts sort as the times do. */
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);

  private TextFormat() {}

  public static String time(Instant instant) {
    return TIME.format(instant);
  }

  /** Formats Q² with enough decimals to tell 0.9990 from 0.99999. */
  public static String q2(double q2) {
    if (Double.isNaN(q2)) {
      return UNKNOWN;
    }
    int decimals = (int) Math.max(2, Math.min(6, 1 + Math.ceil(-Math.log10(1 - q2))));
    return q2 < -10
        ? "< -10"
        : String.format(Locale.ROOT, "%." + decimals + "f", Math.min(q2, 0.999999));
  }

  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    return value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7)
        ? BigDecimal.valueOf(value)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString()
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }

  /** Rounds a value to the place of the second digit of its error. */
  public static String within(double value, double error) {
    return rounded(value, knownDigits(value, error));
  }

  /** Up to the place of the second digit of its error; from 1 to 15. */
  static int knownDigits(double value, double error) {
    double digits = 2 + Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error));
    return (int) Math.max(1, Math.min(15, Double.isNaN(digits) ? 1 : digits));
  }

  /** Formats a share in whole percent, but never rounds one that is under 1 up to 100%. */
  public static String percent(double share) {
    if (share >= 0.995 && share < 1) {
      return Math.floor(1000 * share) / 10 + "%";
    }
    return Double.isNaN(share) ? UNKNOWN : Math.round(100 * share) + "%";
  }

  public static String duration(Duration time) {
    if (time.toDays() > 0) {
      return "%d d %d h".formatted(time.toDays(), time.toHoursPart());
    }
    if (time.toHours() > 0) {
      return "%d h %d min".formatted(time.toHours(), time.toMinutesPart());
    }
    if (time.toMinutes() > 0) {
      return "%d min %d s".formatted(time.toMinutes(), time.toSecondsPart());
    }
    return rounded(time.toMillis() / 1000.0, 2) + " s";
  }

  /** As in "flow = 1200, bed = 50.5". */
  public static String assignments(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(
            entry ->
                entry.getKey()
                    + " = "
                    + (entry.getValue() instanceof Double number
                        ? rounded(number, 6)
                        : entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** As in "a, b and c". */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** Rows of cells as indented lines, with the columns aligned. */
  public static String table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int j = 0; j < widths.length; j++) {
        widths[j] = Math.max(widths[j], row.get(j).length());
      }
    }
    return rows.stream()
        .map(
            row -> {
              StringBuilder line = new StringBuilder();
              for (int j = 0; j < widths.length; j++) {
                line.append("  ")
                    .append(row.get(j))
                    .append(" ".repeat(widths[j] - row.get(j).length()));
              }
              return line.toString().stripTrailing();
            })
        .collect(Collectors.joining("\n"));
  }
}
