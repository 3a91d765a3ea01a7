package dev.sonde.config.table;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Turns the tables that are not text into lines of it, so that one reader finds every header, unit
 * and fault.
 */
final class TableFormats {
  private TableFormats() {}

  /** A line for each row, in a new list; empty if the file is text. */
  static Optional<List<String>> tabSeparated(Path file) {
    FilePart address = FilePart.of(file);
    if (address.has(0, 'P', 'K', 3, 4)) {
      return Optional.of(WorkbookSheet.lines(address));
    }
    if (ArrayFile.isArrayFile(address)) {
      return Optional.of(VariableColumns.lines(address));
    }
    if (address.part().isPresent()) {
      throw new BadInputException(
          "%s: is text, and has no sheets or variables; remove #%s."
              .formatted(address.file(), address.part().get()));
    }
    return Optional.empty();
  }
}
