package dev.sonde.config.simulator;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.simulators.extraction.Extraction;
import dev.sonde.simulators.staging.AttemptFolder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Reads the keys by which inputs and outputs are found in a program's own files. */
public final class SourceReader {
  private final Map<String, Section> items = new HashMap<>();
  private final Map<String, String> aliases = new HashMap<>();
  private final Map<String, Extraction> extractions = new HashMap<>();
  private final List<Setting> keys = new ArrayList<>();

  /** Reads the name that the simulator's own files use for an input or an output. */
  public void readAlias(Section item, String name) {
    items.put(name, item);
    item.optional("alias").flatMap(Setting::word).ifPresent(alias -> aliases.put(name, alias));
  }

  public void readExtraction(Section item, String name, boolean field) {
    Optional<Setting> pattern = item.optional("pattern");
    Optional<Setting> column = item.optional("column");
    Optional<Setting> fileKey = item.optional("file");
    Optional<Setting> variable = item.optional("variable");
    List<Setting> ways = Stream.of(pattern, column, variable).flatMap(Optional::stream).toList();
    if (ways.isEmpty()) {
      fileKey
          .filter(any -> !field)
          .ifPresent(
              s ->
                  s.reject(
                      "does not say what to read; add a pattern, a column, a variable or field = true."));
      return;
    }
    if (ways.size() > 1) {
      ways.get(1)
          .reject(
              "cannot go with %s; keep one.".formatted(pattern.isPresent() ? "pattern" : "column"));
    }
    if (variable.isPresent() && fileKey.isEmpty()) {
      variable
          .get()
          .reject("needs the NetCDF or HDF5 file that holds it; add one, as in file = out.nc.");
    }
    keys.add(ways.get(0));
    String file = fileKey.flatMap(Setting::runFile).orElse(AttemptFolder.STDOUT);
    pattern.ifPresent(
        s -> extractions.put(name, new Extraction.ByPattern(file, pattern(s).orElse(""))));
    variable.ifPresent(
        s -> extractions.put(name, new Extraction.ByVariable(file, s.text().orElse(""))));
    column.ifPresent(
        s ->
            extractions.put(
                name, new Extraction.ByColumn(file, s.text().orElse(""), TableColumns::read)));
  }

  Map<String, String> aliases() {
    return Map.copyOf(aliases);
  }

  Map<String, Extraction> extractions() {
    return Map.copyOf(extractions);
  }

  String label(String name) {
    return aliases.getOrDefault(name, name);
  }

  /** Notes a problem on the line of this input or output. The message goes on from its name. */
  public void reject(String name, String message) {
    Optional.ofNullable(items.get(name))
        .flatMap(item -> item.optional("name"))
        .ifPresent(
            s ->
                new Setting(s.key().replaceFirst("\\.name$", ""), s.value(), s.errors())
                    .reject(message));
  }

  /**
   * Rejects every {@code pattern}, {@code column} and {@code variable}, for a simulator that leaves
   * no files.
   */
  public void rejectExtractions() {
    keys.forEach(key -> key.reject("is for a simulator that is a program; remove it."));
  }

  private static Optional<String> pattern(Setting setting) {
    try {
      return setting
          .text()
          .flatMap(
              text ->
                  Pattern.compile(text).matcher("").groupCount() > 0
                      ? Optional.of(text)
                      : setting.reject(
                          "has no group; put round brackets about the number, as in \"Cd = (\\\\S+)\"."));
    } catch (PatternSyntaxException e) {
      return setting.reject(
          "is not a regular expression: %s; mend it, or put \\\\ before a sign that is meant as it stands."
              .formatted(e.getDescription()));
    }
  }
}
