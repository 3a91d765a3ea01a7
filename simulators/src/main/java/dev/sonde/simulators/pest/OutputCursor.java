package dev.sonde.simulators.pest;

import dev.sonde.simulators.extraction.LineReader;
import java.io.IOException;
import java.util.Optional;

/** A place in a simulator's output file, which instructions move down and to the right. */
final class OutputCursor {
  /** The file is not as an instruction expects. */
  static final class Mismatch extends Exception {
    private static final long serialVersionUID = 1;

    Mismatch(String problem) {
      super(problem);
    }
  }

  private final LineReader lines;
  private final String delimiters;
  private String line = "";

  /** The index of the first character that has not been passed. */
  private int at;

  private boolean metComma;

  /** {@code delimiters} count as blanks. */
  OutputCursor(LineReader lines, String delimiters) {
    this.lines = lines;
    this.delimiters = " \t" + delimiters;
  }

  /** Whether it may have mattered that a comma is or is not a blank. */
  boolean metComma() {
    return metComma;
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
    at = skip(skip(at, false), true);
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
    int start = firstWithin(first, last);
    at = Math.min(last, line.length());
    while (isBlank(at - 1)) {
      at--;
    }
    return line.substring(start, at);
  }

  String semiFixed(int first, int last) throws Mismatch {
    // The columns may overlap the end of the number that was just read.
    int start = firstWithin(at < last ? Math.max(first, at + 1) : first, last);
    while (start > 0 && start != at && !isBlank(start - 1)) {
      start--;
    }
    at = skip(start, false);
    return line.substring(start, at);
  }

  /** The next word, cut short by the marker that follows. */
  String nonFixed(Optional<String> marker) throws Mismatch {
    int start = skip(at, true);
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
        && !isBlank(at)
        && !(marker.isPresent() && line.startsWith(marker.get(), at))) {
      at++;
    }
    return line.substring(start, at);
  }

  private int firstWithin(int first, int last) throws Mismatch {
    int start = skip(first - 1, true);
    if (start >= Math.min(last, line.length())) {
      throw new Mismatch("columns %d to %d are empty".formatted(first, last));
    }
    return start;
  }

  private int skip(int from, boolean blanks) {
    int index = from;
    while (index < line.length() && isBlank(index) == blanks) {
      index++;
    }
    return index;
  }

  private boolean isBlank(int index) {
    metComma |= line.charAt(index) == ',';
    return delimiters.indexOf(line.charAt(index)) >= 0;
  }
}
