package dev.sonde.config.hocon;

import com.typesafe.config.ConfigOrigin;
import dev.sonde.model.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** All that is wrong with a study file, to be told at once. */
public final class ValidationErrors {
  private record Problem(int line, String text) {}

  private final List<Problem> found = new ArrayList<>();

  void add(ConfigOrigin origin, String message) {
    found.add(new Problem(origin.lineNumber(), where(origin) + ": " + message));
  }

  public int count() {
    return found.size();
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new BadInputException(
          found.stream()
              .sorted(Comparator.comparingInt(Problem::line))
              .map(Problem::text)
              .distinct()
              .collect(Collectors.joining("\n")));
    }
  }

  /** The library writes "file: 3-5", and "merge of a,b" for a block that an override touched. */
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
