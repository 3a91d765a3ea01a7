package dev.sonde.config.table;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** What stands between cells, in the order of preference when several would do. */
enum Separator {
  TAB('\t', "tabs"),
  SEMICOLON(';', "semicolons"),
  COMMA(',', "commas"),
  BAR('|', "bars"),
  SPACES(' ', "spaces");

  private static final Pattern EXCEL_HINT = Pattern.compile("(?i) *\"?sep=(.)\"?[\\s,;]*");

  private final char character;
  private final String plural;

  Separator(char character, String plural) {
    this.character = character;
    this.plural = plural;
  }

  /** The separator that a first line such as Excel's {@code sep=;} declares. */
  static Optional<Separator> declaredBy(String line) {
    var hint = EXCEL_HINT.matcher(line);
    return hint.matches()
        ? Arrays.stream(values()).filter(s -> s.character == hint.group(1).charAt(0)).findFirst()
        : Optional.empty();
  }

  String plural() {
    return plural;
  }

  /** Splits the row that starts at this index. Empty if its quotes are wrong. */
  Optional<PackedRow> split(List<String> lines, int index) {
    return split(lines.get(index), lines.subList(index + 1, lines.size()), index + 1);
  }

  /** Splits a row that starts with {@code first} and, inside quotes, may go on in {@code rest}. */
  Optional<PackedRow> split(String first, List<String> rest, int line) {
    UnaryOperator<String> tidy = text -> this == SPACES ? spaced(text) : text;
    if (first.indexOf('"') < 0) {
      // Making a CSV parser for each row is slow, and only a row with quotes needs one.
      return Optional.of(PackedRow.split(line, tidy.apply(first), character));
    }
    var format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(character)
            .setIgnoreSurroundingSpaces(this != SPACES)
            .get();
    var text = new LineReader(Stream.concat(Stream.of(first), rest.stream()).map(tidy).iterator());
    try (CSVParser parser = format.parse(text)) {
      return Optional.of(
          new PackedRow(
              line,
              parser.iterator().next().stream()
                  .filter(cell -> this != SPACES || !cell.isEmpty())
                  .toList()));
    } catch (IOException | UncheckedIOException badQuotes) {
      return Optional.empty();
    }
  }

  private static String spaced(String text) {
    return text.replace('\t', ' ');
  }

  /** Hands over one line at a time, so that a parser takes no more than its row. */
  private static final class LineReader extends Reader {
    private final Iterator<String> lines;
    private CharBuffer line = CharBuffer.allocate(0);

    LineReader(Iterator<String> lines) {
      this.lines = lines;
    }

    @Override
    public int read(char[] buffer, int offset, int length) {
      if (!line.hasRemaining()) {
        if (!lines.hasNext()) {
          return -1;
        }
        line = CharBuffer.wrap(lines.next() + "\n");
      }
      int count = Math.min(length, line.remaining());
      line.get(buffer, offset, count);
      return count;
    }

    @Override
    public void close() {}
  }
}
