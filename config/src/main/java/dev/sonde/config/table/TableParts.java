package dev.sonde.config.table;

import dev.sonde.simulators.text.TextFile;
import dev.sonde.simulators.text.TextLines;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A table of any length, a few megabytes at a time. A smaller file is one part. For one thread. */
public final class TableParts implements AutoCloseable {
  private static final int FIRST_CHARACTERS = 4 << 20;
  private static final int CHARACTERS = 1 << 20;

  /** A quoted cell may go on over so many lines beyond its part. */
  private static final int LINES_IN_HAND = 100;

  private final TextLines text;
  private final List<String> lines = new ArrayList<>();
  private final TableReader reader;
  private final Table first;
  private boolean begun;

  public TableParts(Path file) {
    Optional<List<String>> cells = TableFormats.tabSeparated(file);
    text =
        cells.isPresent()
            ? TextLines.of(file, String.join("\n", cells.get()))
            : TextFile.open(file);
    try {
      fill(FIRST_CHARACTERS);
      reader = new TableReader(file, lines, cells.map(any -> Separator.TAB), Table.Header.REQUIRED);
      first = reader.read(whole(), null);
    } catch (RuntimeException e) {
      text.close();
      throw e;
    }
  }

  /** It may have no rows. */
  public Table first() {
    return first;
  }

  /** Begins with the {@link #first}. */
  public Optional<Table> next() {
    if (!begun) {
      begun = true;
      return Optional.of(first);
    }
    if (text.hasEnded()) {
      return Optional.empty();
    }
    fill(CHARACTERS);
    return Optional.of(reader.read(whole(), first));
  }

  private void fill(int characters) {
    do {
      text.addTo(lines, characters);
    } while (!text.hasEnded() && lines.size() < 2 * LINES_IN_HAND);
  }

  /** How many of the lines may start a row. */
  private int whole() {
    return lines.size() - (text.hasEnded() ? 0 : LINES_IN_HAND);
  }

  @Override
  public void close() {
    text.close();
  }
}
