package dev.sonde.config.data;

import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a file calls its runs, and so which of its rows go with which of another file's.
 *
 * @param column the one that has the labels; empty for an unnamed index
 * @param labels empty if it has none
 */
record RowLabels(Path file, int rows, String column, List<String> labels) {
  static RowLabels of(Table table) {
    Optional<String> column = Bookkeeping.label(table);
    return new RowLabels(
        table.file(),
        table.rowCount(),
        column.orElse("").toLowerCase(Locale.ROOT),
        column.map(table::labels).orElseGet(table::index));
  }

  /**
   * Labels of different kinds may count from 0 and from 1, so they are trusted only if they are the
   * same.
   */
  boolean joinsByLabel(RowLabels other) {
    if (labels.isEmpty() || other.labels.isEmpty()) {
      return false;
    }
    boolean sameKind =
        (column.equals(other.column) && !column.isEmpty())
            || Set.of("run", "id").containsAll(List.of(column, other.column));
    Set<String> own = Set.copyOf(labels);
    return sameKind
        || (own.size() == rows && own.equals(Set.copyOf(other.labels)))
        || (own.containsAll(other.labels)
            && (other.column.equals(Bookkeeping.INPUT_RUN)
                || other.labels.stream().anyMatch(label -> !label.matches("\\d+"))));
  }

  /** For each of its rows, the other file's; −1 if that has none. */
  int[] rowsIn(RowLabels other) {
    if (joinsByLabel(other)) {
      Map<String, Integer> theirs = other.byLabel();
      byLabel();
      refuseIfOneApart(this, other);
      refuseIfOneApart(other, this);
      return labels.stream().mapToInt(label -> theirs.getOrDefault(label, -1)).toArray();
    }
    if (other.rows != rows) {
      throw new BadInputException(
          "%s has %d rows, and %s has %d; give it one for each run, or give both a column called run."
              .formatted(other.file, other.rows, file, rows));
    }
    if (!Collections.disjoint(Set.copyOf(labels), other.labels)
        && (isShuffled() || other.isShuffled())) {
      throw new BadInputException(
          "%s and %s label their rows differently, and not in order, so they cannot be matched; give both a column called run."
              .formatted(file, other.file));
    }
    List<Long> numbers = other.numbers();
    if (!isRising(numbers) && !numbers.equals(numbers())) {
      throw new BadInputException(
          "%s has its runs out of order, and %s does not label its own alike, so they cannot be matched; give both a column called run, or sort the first."
              .formatted(other.file, file));
    }
    return IntStream.range(0, rows).toArray();
  }

  /**
   * Either may lack some runs, but the one has the first, and the other goes one beyond its last.
   */
  private static void refuseIfOneApart(RowLabels fromZero, RowLabels fromOne) {
    if (fromZero.labels.contains("0")
        && !fromOne.labels.contains("0")
        && fromOne.last() > 0
        && fromZero.last() + 1 == fromOne.last()) {
      throw new BadInputException(
          "%s counts its runs from 0, and %s from 1, so they may be one row apart; number them alike."
              .formatted(fromZero.file, fromOne.file));
    }
  }

  /** The number in each label, as 12 is in run_12. Empty unless the labels differ in that alone. */
  private List<Long> numbers() {
    return labels.stream().map(label -> label.replaceAll("\\d", "")).distinct().count() == 1
            && labels.stream().allMatch(label -> label.matches("\\D*\\d{1,18}\\D*"))
        ? labels.stream().map(label -> Long.valueOf(label.replaceAll("\\D", ""))).toList()
        : List.of();
  }

  /** −1 if its labels have no numbers. */
  private long last() {
    return numbers().stream().max(Long::compare).orElse(-1L);
  }

  private static boolean isRising(List<Long> numbers) {
    return numbers.equals(numbers.stream().sorted().toList());
  }

  private boolean isShuffled() {
    List<Long> numbers =
        labels.stream().filter(label -> label.matches("\\d{1,18}")).map(Long::valueOf).toList();
    return numbers.size() < labels.size() || !isRising(numbers);
  }

  private Map<String, Integer> byLabel() {
    Map<String, Integer> found = new HashMap<>();
    for (String label : labels) {
      if (found.put(label, found.size()) != null) {
        throw new BadInputException(
            "%s has run %s twice, so its rows cannot be matched; give each run its own number."
                .formatted(file, label));
      }
    }
    return found;
  }
}
