package dev.sonde.config.reader;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Knows the control files of Dakota and PEST, which their users may take for a study. */
final class ControlFileHint {
  private ControlFileHint() {}

  /** What to do instead, if the text is one of those. */
  static Optional<String> of(Path file, String text) {
    if (Pattern.compile("(?i)\\A\\s*pcf\\b").matcher(text).find()) {
      return Optional.of(
          file
              + " is a PEST control file, not a study. Its templates and instruction files work as they are; docs/pest.md shows the study to write for them.");
    }
    return Optional.of(
            file
                + " is a Dakota input file, not a study. Its analysis driver works as it is; docs/dakota.md shows the study to write for it.")
        .filter(
            any ->
                Stream.of("variables", "responses")
                    .allMatch(
                        block ->
                            Pattern.compile("(?im)^[ \\t]*" + block + "\\b").matcher(text).find()));
  }
}
