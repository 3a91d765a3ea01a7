package dev.sonde.config.table;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the rows under a header, and refuses any whose cells might land in the wrong column. */
final class TableReader {
  // What pandas calls its index after reading it back.
  private static final String PANDAS_INDEX = "Unnamed: 0";
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(?:(?:grand |sub)?totals?|sum|mean|average):?");

  private final Path file;
  private final List<String> lines;
  private final TableDialect dialect;
  private final PackedRow header;
  private final int[] unnamed;

  /** How many lines came before {@link #lines}. */
  private int dropped;

  /** Null until a row has been read. */
  private @Nullable PackedRow firstRow;

  /**
   * The lines are from the top of the file. It takes them from the list as it reads them, and the
   * caller may add more.
   */
  TableReader(Path file, List<String> lines, boolean axis) {
    this.file = file;
    this.lines = lines;
    lines.replaceAll(line -> TextFile.isFence(line) ? "" : line);
    this.dialect = TableDialect.of(file, lines, axis);
    this.header = dialect.header();
    this.unnamed =
        IntStream.range(1, header.extent()).filter(i -> header.cell(i).isEmpty()).toArray();
    drop(header.lastLine());
  }

  /**
   * The rows that start in the next so many lines.
   *
   * @param above a table of the file's first rows, if these are not they
   */
  Table read(int count, @Nullable Table above) {
    Map<String, Integer> columns = columns();
    var rows = new ArrayList<PackedRow>();
    int index = 0;
    while (index < count) {
      String text = lines.get(index);
      if (text.isBlank() || HeaderCandidates.isComment(text) || TextFile.isFence(text)) {
        index++;
        continue;
      }
      int line = dropped + index + 1;
      PackedRow row =
          dialect
              .separator()
              .split(text, lines.subList(index + 1, lines.size()), line)
              .orElseThrow(
                  () ->
                      bad(
                          line,
                          "a quote is not closed at the end of its cell; close it, and double any quote inside."));
      lines.set(index, ""); // Or the file would be in memory twice.
      index = row.lastLine() - dropped;
      if (!row.isEmpty()
          && !repeatsHeader(row)
          && !(firstRow == null && HeaderCandidates.isUnits(row))) {
        check(row);
        refuseSummary(row);
        firstRow = firstRow == null ? row : firstRow;
        rows.add(row);
      }
    }
    drop(index);
    return new Table(file, dialect.separator(), columns, rows, above);
  }

  private void drop(int count) {
    lines.subList(0, count).clear();
    dropped += count;
  }

  private Map<String, Integer> columns() {
    var columns = new LinkedHashMap<String, Integer>();
    for (int i = 0; i < header.size(); i++) {
      String name = header.cell(i);
      if (!name.isEmpty() && !name.equals(PANDAS_INDEX)) {
        Integer earlier = columns.putIfAbsent(name, i);
        if (earlier != null) {
          throw bad(
              header.line(),
              "columns %d and %d are both named %s; rename or remove one."
                  .formatted(earlier + 1, i + 1, name));
        }
      }
    }
    if (columns.isEmpty()) {
      throw bad(header.line(), "has no header; a table starts with a line that names each column.");
    }
    return columns;
  }

  /** Whether the row is the header again, as where files were concatenated. */
  private boolean repeatsHeader(PackedRow row) {
    return row.cell(0).equals(header.cell(0)) && row.cells().equals(header.cells());
  }

  private void check(PackedRow row) {
    boolean commas = dialect.separator() == Separator.COMMA;
    if (row.size() < header.extent()) {
      throw ragged(row, "give every column a cell, with NA for a missing value.");
    }
    if (row.extent() > header.extent() || (commas && hidesSplitNumber(row))) {
      throw ragged(
          row,
          switch (dialect.separator()) {
            case COMMA -> "name every column, and quote any number or text that has a comma.";
            case SPACES -> "name every column, and quote any text that has a space.";
            default -> "name every column, or remove the extra cells.";
          });
    }
    for (int column : unnamed) {
      if (!row.cell(column).isEmpty()) {
        throw bad(
            row.line(),
            "column %d has a value but no name; name it on line %d."
                .formatted(column + 1, header.line()));
      }
    }
  }

  /**
   * Whether an unquoted number such as 1,5 was split in two. That shifts the later cells, which
   * goes unnoticed if the last of them is empty.
   */
  private boolean hidesSplitNumber(PackedRow row) {
    return row.size() > Math.max(header.size(), dialect.width())
        && IntStream.range(1, row.size())
            .anyMatch(i -> (row.cell(i - 1) + "," + row.cell(i)).matches("[+-]?\\d+,\\d[\\d.]*"));
  }

  /** Refuses a row of totals, which would pass for a run if its label is in an unused column. */
  private void refuseSummary(PackedRow row) {
    if (firstRow != null
        && !NumberText.isPlain(row.cell(0))
        && SUMMARY.matcher(row.cell(0)).matches()
        && (CellText.isNumber(firstRow.cell(0)) || row.cell(0).matches("(?i).*totals?:?"))) {
      throw bad(
          row.line(),
          "the row \"%s\" looks like a summary of the others; remove it, or put # before it."
              .formatted(row.cell(0)));
    }
  }

  private BadInputException ragged(PackedRow row, String remedy) {
    int cells = row.size();
    return bad(
        row.line(),
        "has %d %s, split at %s, but the header on line %d has %d; %s"
            .formatted(
                cells,
                cells == 1 ? "cell" : "cells",
                dialect.separator().plural(),
                header.line(),
                header.extent(),
                remedy));
  }

  private BadInputException bad(int line, String problem) {
    return new BadInputException(file + ":" + line + ": " + problem);
  }
}
