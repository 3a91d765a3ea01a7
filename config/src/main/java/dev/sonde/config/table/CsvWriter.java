package dev.sonde.config.table;

import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes comma-separated rows that are safe to open in a spreadsheet. Closes nothing. */
public final class CsvWriter {
  private static final CSVFormat QUOTED =
      CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*+[=+@-]");
  // A spreadsheet set to split at these would find a formula in the middle of a cell.
  private static final Pattern OTHER_SEPARATOR = Pattern.compile("[;\\t]");

  private final Appendable out;

  public CsvWriter(Appendable out) {
    this.out = out;
  }

  /**
   * Writes doubles in full precision, and null and NaN as empty cells. Text that could be taken for
   * a formula gets an apostrophe before it.
   */
  public void row(List<?> cells) {
    try {
      boolean first = true;
      for (Object cell : cells) {
        String text = text(cell);
        if (text.isEmpty() ? cells.size() > 1 : cell instanceof Double) {
          out.append(first ? "" : ",").append(text);
        } else {
          (OTHER_SEPARATOR.matcher(text).find() ? QUOTED : CSVFormat.DEFAULT)
              .print(text, out, first);
        }
        first = false;
      }
      out.append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One row, of all these cells. */
  public void parts(Collection<?>... parts) {
    row(Arrays.stream(parts).flatMap(Collection::stream).toList());
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof Double number) {
      return number.isNaN() ? "" : NumberText.format(number);
    }
    String text = cell == null ? "" : cell.toString();
    return FORMULA.matcher(text).lookingAt() && NumberText.parse(text).isEmpty()
        ? "'" + text
        : text;
  }
}
