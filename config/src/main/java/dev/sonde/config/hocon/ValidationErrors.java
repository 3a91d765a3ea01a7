package dev.sonde.config.hocon;

import com.typesafe.config.ConfigOrigin;
import dev.sonde.model.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Collects the errors of a study file, so that they are reported together. */
public final class ValidationErrors {
  private record LineError(int line, String text) {}

  private final List<LineError> found = new ArrayList<>();

  void add(ConfigOrigin origin, String message) {
    found.add(new LineError(origin.lineNumber(), where(origin) + ": " + message));
  }

  public int count() {
    return found.size();
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new BadInputException(
          found.stream()
              .sorted(Comparator.comparingInt(LineError::line))
              .map(LineError::text)
              .distinct()
              .collect(Collectors.joining("\n")));
    }
  }

  /**
   * The file and line of a value. Typesafe Config itself writes "file: 3-5", or "merge of a,b" for
   * a block that an override touched.
   */
  public static String where(ConfigOrigin origin) {
    String description = origin.description();
    if (description.startsWith("merge of ")) {
      description =
          description
              .substring("merge of ".length())
              .replaceAll("^(--set(: [\\d-]+)?,)+", "")
              .replaceFirst("(: [\\d-]+),.*", "$1");
    }
    return description.startsWith(KeyOverrides.ORIGIN)
        ? KeyOverrides.ORIGIN
        : description.replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
  }
}
