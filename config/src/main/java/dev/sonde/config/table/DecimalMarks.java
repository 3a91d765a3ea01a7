package dev.sonde.config.table;

import dev.sonde.config.table.CellText.Mark;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some cells show about the decimal mark.
 *
 * @param points how many are numbers only with a decimal point, as 1.5 and 1,234.5 are
 * @param commas likewise with a decimal comma
 * @param ambiguous how many are different numbers with each, as 1,234 is
 */
record DecimalMarks(long points, long commas, long ambiguous) {
  static DecimalMarks in(Stream<String> cells) {
    long[] counts = new long[3];
    cells
        .filter(cell -> cell.contains(".") || cell.contains(","))
        .forEach(
            cell -> {
              OptionalDouble point = CellText.read(cell, Mark.POINT);
              OptionalDouble comma = CellText.read(cell, Mark.COMMA);
              if (point.isPresent() || comma.isPresent()) {
                counts[comma.isEmpty() ? 0 : point.isEmpty() ? 1 : 2]++;
              }
            });
    return new DecimalMarks(counts[0], counts[1], counts[2]);
  }

  /** Of all these rows' cells, worked out when it is first asked for. */
  static Supplier<DecimalMarks> lazilyIn(List<PackedRow> rows) {
    AtomicReference<@Nullable DecimalMarks> known = new AtomicReference<>();
    return () ->
        Objects.requireNonNull(
            known.updateAndGet(
                marks ->
                    marks != null
                        ? marks
                        : in(rows.stream().flatMap(row -> row.cells().stream()))));
  }

  boolean hasNoEvidence() {
    return points == 0 && commas == 0;
  }

  /** The decimal mark to read an ambiguous cell with. Empty if the counts do not settle it. */
  Optional<Mark> decide(String cell) {
    if ((points == 0) == (commas == 0)) {
      return Optional.empty();
    }
    Mark mark = points > 0 ? Mark.POINT : Mark.COMMA;
    boolean asThousands = cell.contains(mark == Mark.POINT ? "," : ".");
    // One slip of the finger must not make many values a thousand times larger.
    boolean tooLittleEvidence = asThousands && points + commas == 1 && ambiguous > 1;
    return tooLittleEvidence ? Optional.empty() : Optional.of(mark);
  }
}
