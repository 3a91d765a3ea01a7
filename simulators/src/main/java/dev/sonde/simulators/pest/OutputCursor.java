package dev.sonde.simulators.pest;

import dev.sonde.simulators.extraction.LineReader;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in a simulator's output file, which instructions move down and to the right. */
final class OutputCursor {
  /** The file is not as an instruction expects. */
  static final class Mismatch extends Exception {
    private static final long serialVersionUID = 1;

    Mismatch(String problem) {
      super(problem);
    }
  }

  private static final String SPACES = " \t";

  /** A dash after a letter or another dash is no sign. */
  private static final Pattern NUMBER =
      Pattern.compile("(?:(?<![\\p{L}-])-)?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d{1,3})?");

  private final LineReader lines;
  private final Dialect dialect;
  private final String blanks;

  /** What stands between numbers: the blanks and, for PEST++, the comma. */
  private final String separators;

  private String line = "";

  /** The index of the first character that has not been passed. */
  private int at;

  /** {@code delimiters} count as blanks. */
  OutputCursor(LineReader lines, Dialect dialect, String delimiters) {
    this.lines = lines;
    this.dialect = dialect;
    blanks = SPACES + delimiters;
    separators = dialect == Dialect.PESTPP ? blanks + "," : blanks;
  }

  boolean advance() throws IOException {
    Optional<String> next = lines.next();
    line = next.orElse("");
    at = 0;
    return next.isPresent();
  }

  /** Goes to the end of this text, if the rest of the line has it. */
  boolean pass(String text) {
    int found = line.indexOf(text, at);
    at = found < 0 ? at : found + text.length();
    return found >= 0;
  }

  void whitespace() throws Mismatch {
    at = skipOver(skipTo(at, blanks), blanks);
    if (at == line.length()) {
      throw new Mismatch("the line ends where w expects another word");
    }
  }

  void tab(int column) throws Mismatch {
    if (column < at || column > line.length()) {
      throw new Mismatch(
          "t%d is %s"
              .formatted(
                  column, column < at ? "to the left of the cursor" : "past the end of the line"));
    }
    at = column;
  }

  String fixed(int first, int last) throws Mismatch {
    int end = Math.min(last, line.length());
    if (dialect == Dialect.PESTPP) {
      return passFirstCopy(line.substring(Math.min(first - 1, end), end)).strip();
    }
    int start = firstWithin(first, last);
    at = end;
    while (isAmong(at - 1, blanks)) {
      at--;
    }
    return line.substring(start, at);
  }

  /**
   * The number that these columns hold only a part of, unless the cursor has passed the rest. Ask
   * before they are read.
   */
  Optional<String> cutBy(int first, int last) {
    int start = skipOver(first - 1, separators);
    int end = Math.min(last, line.length());
    Matcher number =
        NUMBER.matcher(line).region(Math.min(line.length(), Math.min(at, start)), line.length());
    while (start < end && number.find() && number.start() < end) {
      if (number.end() > start && (number.start() < start || number.end() > end)) {
        return Optional.of(number.group());
      }
    }
    return Optional.empty();
  }

  /** PEST reads the whole word that reaches into the columns, and PEST++ nothing to their left. */
  String semiFixed(int first, int last) throws Mismatch {
    if (dialect == Dialect.PESTPP) {
      int start = firstWithin(first, last);
      return passFirstCopy(line.substring(start, skipTo(start, SPACES)));
    }
    // The columns may overlap the end of the number that was just read.
    int start = firstWithin(at < last ? Math.max(first, at + 1) : first, last);
    while (start > 0 && start != at && !isAmong(start - 1, blanks)) {
      start--;
    }
    at = skipTo(start, blanks);
    return line.substring(start, at);
  }

  /** The next word, which PEST cuts short at the marker that follows. */
  String nonFixed(Optional<String> marker) throws Mismatch {
    int start = skipOver(at, separators);
    if (start == line.length()) {
      throw new Mismatch("the line ends where a number is expected");
    }
    // Taking the next cell for an empty one would misread it and all that follow.
    if (at > 0 && line.charAt(at - 1) == ',' && line.substring(at, start).contains(",")) {
      at = line.indexOf(',', at);
      return "";
    }
    at = start + 1;
    while (at < line.length()
        && !isAmong(at, separators)
        && !(dialect == Dialect.PEST && marker.isPresent() && line.startsWith(marker.get(), at))) {
      at++;
    }
    return line.substring(start, at);
  }

  /**
   * Moves as PEST++ does after it has read columns: past the first copy of their text in the rest
   * of the line, which may lie to their left.
   */
  private String passFirstCopy(String text) throws Mismatch {
    if (!pass(text)) {
      throw new Mismatch("the columns are to the left of the cursor");
    }
    return text;
  }

  private int firstWithin(int first, int last) throws Mismatch {
    int start = skipOver(first - 1, separators);
    if (start >= Math.min(last, line.length())) {
      throw new Mismatch("columns %d to %d are empty".formatted(first, last));
    }
    return start;
  }

  private int skipOver(int from, String characters) {
    int index = from;
    while (index < line.length() && isAmong(index, characters)) {
      index++;
    }
    return index;
  }

  private int skipTo(int from, String characters) {
    int index = from;
    while (index < line.length() && !isAmong(index, characters)) {
      index++;
    }
    return index;
  }

  private boolean isAmong(int index, String characters) {
    return characters.indexOf(line.charAt(index)) >= 0;
  }
}
