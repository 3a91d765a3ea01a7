package dev.sonde.config.table;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.simulators.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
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

  private PackedRow units;

  /** Null until a row has been read. */
  private @Nullable PackedRow firstRow;

  /**
   * The lines are from the top of the file. It takes them from the list as it reads them, and the
   * caller may add more.
   */
  TableReader(Path file, List<String> lines, Optional<Separator> known, Table.Header wanted) {
    this.file = file;
    this.lines = lines;
    lines.replaceAll(line -> TextFile.isFence(line) ? "" : line);
    this.dialect = TableDialect.of(file, lines, known, wanted);
    this.header = dialect.header();
    this.unnamed =
        IntStream.range(1, header.extent()).filter(i -> header.cell(i).isEmpty()).toArray();
    units = dialect.units().orElse(new PackedRow(0, List.of()));
    drop(Math.max(header.lastLine(), units.lastLine()));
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
          && !repeats(header, row)
          && !repeats(units, row)
          && !(firstRow == null && UnitRows.isMarked(row))) {
        check(row);
        refuseSummary(row);
        firstRow = firstRow == null ? row : firstRow;
        rows.add(row);
      }
    }
    drop(index);
    Supplier<DecimalMarks> inFile = DecimalMarks.lazilyIn(rows);
    BiFunction<String, Integer, Column> column =
        (name, position) ->
            new Column(
                file,
                dialect.separator(),
                name,
                UnitRows.unit(units.cell(position)),
                rows,
                position,
                above == null ? inFile : () -> above.column(name).marks());
    return new Table(
        file,
        columns.entrySet().stream().map(own -> column.apply(own.getKey(), own.getValue())).toList(),
        rows,
        columns.containsValue(0) ? Optional.empty() : Optional.of(column.apply("1", 0)),
        dialect.headed());
  }

  private void drop(int count) {
    lines.subList(0, count).clear();
    dropped += count;
  }

  private Map<String, Integer> columns() {
    var columns = new LinkedHashMap<String, Integer>();
    for (int i = 0; i < header.size(); i++) {
      String name = i == 0 ? firstName() : header.cell(i);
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

  /**
   * Dakota and MATLAB mark a header with %. Among other such names, as in %C and %Mn, it means per
   * cent.
   */
  private String firstName() {
    boolean marked =
        header.cell(0).matches("%[\\p{L}_].*")
            && header.cells().stream()
                .skip(1)
                .noneMatch(
                    name -> name.startsWith("%") || name.equals(header.cell(0).substring(1)));
    return header.cell(0).substring(marked ? 1 : 0);
  }

  /** Whether the row is the header or its units again, as where files were concatenated. */
  private boolean repeats(PackedRow top, PackedRow row) {
    return dialect.headed() && row.cell(0).equals(top.cell(0)) && row.cells().equals(top.cells());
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
        "has %d %s, split at %s, but %s %d; %s"
            .formatted(
                cells,
                cells == 1 ? "cell" : "cells",
                dialect.separator().plural(),
                dialect.headed()
                    ? "the header on line %d has".formatted(header.line())
                    : "most rows have",
                header.extent(),
                remedy));
  }

  private BadInputException bad(int line, String problem) {
    return new BadInputException(file + ":" + line + ": " + problem);
  }
}
