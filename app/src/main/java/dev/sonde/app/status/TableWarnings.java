package dev.sonde.app.status;

import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gathers the warnings about a table's rows over all of its parts, so that each is given once. For
 * one thread.
 */
public final class TableWarnings {
  /** Stands in a warning for where its rows are. No table can hold this character. */
  private static final Pattern PLACES = Pattern.compile("\0(\\d+):(\\d+)\0");

  private record Places(long count, int firstLine) {}

  /** By warning, with a lone null character for its places. */
  private final Map<String, Places> warnings = new LinkedHashMap<>();

  /** For a warning to word some rows of this part by. */
  public static Function<int[], String> places(Table part) {
    return rows -> "\0" + rows.length + ":" + part.line(rows[0]) + "\0";
  }

  public void add(String warning) {
    Matcher marked = PLACES.matcher(warning);
    Places places =
        marked.find()
            ? new Places(Long.parseLong(marked.group(1)), Integer.parseInt(marked.group(2)))
            : new Places(0, 0);
    warnings.merge(
        marked.replaceFirst("\0"),
        places,
        (before, more) -> new Places(before.count + more.count, before.firstLine));
  }

  public List<String> all() {
    return warnings.entrySet().stream()
        .map(
            entry ->
                entry
                    .getKey()
                    .replace(
                        "\0",
                        "at %s, first on line %d"
                            .formatted(
                                TextFormat.count(entry.getValue().count, "point"),
                                entry.getValue().firstLine)))
        .toList();
  }
}
