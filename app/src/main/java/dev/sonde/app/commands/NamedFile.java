package dev.sonde.app.commands;

import dev.sonde.model.BadInputException;
import java.nio.file.Path;

/** An option of the form NAME=FILE. */
record NamedFile(String name, Path file) {
  static NamedFile of(String option, String text) {
    int equals = text.indexOf('=');
    if (equals < 1 || equals == text.length() - 1) {
      throw new BadInputException(
          "%s %s needs a field's name and a file, as in %s depth=depth.csv."
              .formatted(option, text, option));
    }
    return new NamedFile(text.substring(0, equals).strip(), Path.of(text.substring(equals + 1)));
  }
}
