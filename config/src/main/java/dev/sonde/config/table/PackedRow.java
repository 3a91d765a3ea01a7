package dev.sonde.config.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The cells of one row, as places in one string: an object each would take ten times the room. */
final class PackedRow {
  private final int line;
  private final int lastLine;
  private final String text;

  /** Where each trimmed cell starts, and where it ends. */
  private final int[] bounds;

  private PackedRow(int line, int lastLine, String text, int[] bounds) {
    this.line = line;
    this.lastLine = lastLine;
    this.text = text;
    this.bounds = bounds;
    for (int i = 0; i < bounds.length; i += 2) {
      while (bounds[i] < bounds[i + 1] && CellText.isSpace(text.charAt(bounds[i]))) {
        bounds[i]++;
      }
      while (bounds[i] < bounds[i + 1] && CellText.isSpace(text.charAt(bounds[i + 1] - 1))) {
        bounds[i + 1]--;
      }
    }
  }

  PackedRow(int line, List<String> untrimmed) {
    this(
        line,
        line + untrimmed.stream().mapToInt(PackedRow::lineEnds).sum(),
        String.join("", untrimmed),
        bounds(untrimmed));
  }

  private static int[] bounds(List<String> cells) {
    int[] bounds = new int[2 * cells.size()];
    for (int i = 0; i < cells.size(); i++) {
      bounds[2 * i] = i == 0 ? 0 : bounds[2 * i - 1];
      bounds[2 * i + 1] = bounds[2 * i] + cells.get(i).length();
    }
    return bounds;
  }

  /** Of a line without quotes. If the separator is a space, several count as one. */
  static PackedRow split(int line, String text, char separator) {
    int[] bounds = new int[32];
    int used = 0;
    for (int start = 0, end = 0; end < text.length() || start == 0; start = end + 1) {
      end = text.indexOf(separator, start);
      end = end < 0 ? text.length() : end;
      if (separator != ' ' || end > start) {
        bounds = used == bounds.length ? Arrays.copyOf(bounds, 2 * used) : bounds;
        bounds[used++] = start;
        bounds[used++] = end;
      }
    }
    return new PackedRow(line, line, text, Arrays.copyOf(bounds, used));
  }

  /** Where the row starts in its file, counted from 1. */
  int line() {
    return line;
  }

  /** The line that the row ends on, later than its first if a quoted cell has line ends. */
  int lastLine() {
    return lastLine;
  }

  int size() {
    return bounds.length / 2;
  }

  /** The size without the empty cells at the end. */
  int extent() {
    int extent = size();
    while (extent > 0 && bounds[2 * extent - 2] == bounds[2 * extent - 1]) {
      extent--;
    }
    return extent;
  }

  boolean isEmpty() {
    return extent() == 0;
  }

  /** The trimmed text of a cell; empty past the end of the row. */
  String cell(int index) {
    return index < size() ? text.substring(bounds[2 * index], bounds[2 * index + 1]) : "";
  }

  List<String> cells() {
    return IntStream.range(0, size()).mapToObj(this::cell).toList();
  }

  private static int lineEnds(String cell) {
    return cell.indexOf('\n') < 0 ? 0 : (int) cell.chars().filter(c -> c == '\n').count();
  }
}
