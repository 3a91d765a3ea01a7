package dev.sonde.config.table;

import dev.sonde.simulators.text.NumberText;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads one cell's text as a number or a missing value, without regard to other cells. */
final class CellText {
  /** A decimal mark. Under each, the other character may only group thousands. */
  enum Mark {
    POINT('.', ","),
    COMMA(',', ".");

    private final char decimal;
    private final String other;

    Mark(char decimal, String other) {
      this.decimal = decimal;
      this.other = other;
    }
  }

  // With the error values that spreadsheets put in the place of a number.
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "null", "none", "missing", "-", "–", "—", "#n/a",
          "#na", "#nv", "#n/d", "#div/0!", "#num!", "#value!", "#ref!", "#name?", "#null!");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([.,'’ \\u00A0\\u202F\\u2009])\\d{3}(?:\\1\\d{3})*+(?:[.,]\\d*+)?");

  private CellText() {}

  /** Trims a cell, of no-break and zero-width spaces too. */
  static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isSpace(cell.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  static boolean isSpace(char c) {
    return (c <= ' ' || c > '~')
        && (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B');
  }

  static boolean isMissing(String cell) {
    return !NumberText.isPlain(cell) && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean isNumber(String cell) {
    return !isMissing(cell)
        && (read(cell, Mark.POINT).isPresent() || read(cell, Mark.COMMA).isPresent());
  }

  /** Whether the point in a plain number could group thousands, as in 1.234. */
  private static boolean mayGroup(String cell, int point) {
    int first = cell.charAt(0) == '-' || cell.charAt(0) == '+' ? 1 : 0;
    return cell.length() == point + 4
        && point > first
        && point <= first + 3
        && cell.charAt(first) != '0'
        && cell.indexOf('e') < 0
        && cell.indexOf('E') < 0;
  }

  /** The cell's number, if it is one when this is the decimal mark. */
  static OptionalDouble read(String cell, Mark mark) {
    if (NumberText.isPlain(cell)) {
      int point = cell.indexOf('.');
      return mark == Mark.POINT || point < 0
          ? NumberText.parse(cell)
          : mayGroup(cell, point)
              ? NumberText.parse(cell.replace(".", ""))
              : OptionalDouble.empty();
    }
    String text = cell.replace('−', '-').replace('–', '-');
    if (!text.contains(mark.other)) {
      OptionalDouble plain = NumberText.parse(text.replace(mark.decimal, '.'));
      if (plain.isPresent()) {
        return plain;
      }
    }
    var grouped = GROUPED.matcher(text);
    if (!grouped.matches() || grouped.group(1).charAt(0) == mark.decimal) {
      return OptionalDouble.empty();
    }
    String separator = grouped.group(1);
    int lastGroup = text.lastIndexOf(separator);
    String bare = text.replace(separator, "");
    // In 1,234,5 the last comma groups nothing.
    boolean whole = text.substring(lastGroup + 1).matches("\\d{3}(?:\\D.*)?");
    return whole && !bare.contains(mark.other)
        ? NumberText.parse(bare.replace(mark.decimal, '.'))
        : OptionalDouble.empty();
  }
}
