package dev.sonde.app.export;

import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An option of the form NAME=FILE. */
public record NamedFile(String name, Path file) {
  static NamedFile of(String option, String text) {
    int equals = text.indexOf('=');
    if (equals < 1 || equals == text.length() - 1) {
      throw new BadInputException(
          "%s %s needs a field's name and a file, as in %s depth=depth.csv."
              .formatted(option, text, option));
    }
    return new NamedFile(text.substring(0, equals).strip(), Path.of(text.substring(equals + 1)));
  }

  public static Map<String, Path> all(String option, List<String> given) {
    Map<String, Path> files = new LinkedHashMap<>();
    for (String text : given) {
      NamedFile named = of(option, text);
      if (files.put(named.name(), named.file()) != null) {
        throw new BadInputException(
            "%s names %s twice; give each field once.".formatted(option, named.name()));
      }
    }
    return files;
  }
}
