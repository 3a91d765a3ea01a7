package dev.sonde.config.simulator;

import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.extraction.OutputTable;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Adapts {@link Table} for the simulators, whose outputs may be columns of a result file. */
record TableColumns(Table table) implements OutputTable {
  static OutputTable read(Path file) {
    return new TableColumns(Table.read(file));
  }

  @Override
  public double[] all(String column) {
    return table.numbers(column);
  }

  @Override
  public double last(String column) {
    int last = table.rowCount() - 1;
    if (last < 0) {
      throw new BadInputException(table.file() + ": has a header but no rows");
    }
    String cell = table.text(last, column);
    // Fortran prints *** for an overflow; one in an earlier row must not spoil the last row.
    boolean overflowed =
        IntStream.range(0, last).anyMatch(row -> table.text(row, column).matches("\\*+"));
    double number =
        overflowed ? NumberText.parse(cell).orElse(Double.NaN) : table.numbers(column)[last];
    if (!Double.isFinite(number)) {
      throw new BadInputException(
          "%s:%d: column %s: %s in the last row is not a finite number"
              .formatted(table.file(), table.line(last), column, MessageExcerpts.quoted(cell)));
    }
    return number;
  }
}
