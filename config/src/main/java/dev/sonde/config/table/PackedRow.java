package dev.sonde.config.table;

import java.util.List;
import java.util.stream.IntStream;

/** The cells of one row, packed into one string: an object each would take ten times the room. */
final class PackedRow {
  private final int line;
  private final int lastLine;
  private final String text;
  private final int[] ends;

  PackedRow(int line, List<String> untrimmed) {
    List<String> cells = untrimmed.stream().map(CellText::trim).toList();
    this.line = line;
    this.lastLine = line + untrimmed.stream().mapToInt(PackedRow::lineEnds).sum();
    this.text = String.join("", cells);
    this.ends = new int[cells.size()];
    int end = 0;
    for (int i = 0; i < ends.length; i++) {
      end += cells.get(i).length();
      ends[i] = end;
    }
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
    return ends.length;
  }

  /** The size without the empty cells at the end. */
  int extent() {
    int extent = ends.length;
    while (extent > 0 && start(extent - 1) == text.length()) {
      extent--;
    }
    return extent;
  }

  boolean isEmpty() {
    return text.isEmpty();
  }

  /** The trimmed text of a cell; empty past the end of the row. */
  String cell(int index) {
    return index < ends.length ? text.substring(start(index), ends[index]) : "";
  }

  List<String> cells() {
    return IntStream.range(0, ends.length).mapToObj(this::cell).toList();
  }

  private static int lineEnds(String cell) {
    return cell.indexOf('\n') < 0 ? 0 : (int) cell.chars().filter(c -> c == '\n').count();
  }

  private int start(int index) {
    return index == 0 ? 0 : ends[index - 1];
  }
}
