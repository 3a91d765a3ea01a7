package dev.sonde.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a study has found, as it stood at one moment. Immutable. */
public final class StudyResult {
  private final Map<String, Emulator> emulators;
  private final List<String> warnings;
  private final String summary;

  StudyResult(Map<String, Emulator> emulators, List<String> warnings, String summary) {
    this.emulators = new LinkedHashMap<>(emulators);
    this.warnings = List.copyOf(warnings);
    this.summary = summary;
  }

  /** The names of the outputs that are numbers, in the study's order. */
  public List<String> outputs() {
    return List.copyOf(emulators.keySet());
  }

  /** That of one of the {@link #outputs}. */
  public Emulator emulator(String output) {
    Emulator emulator = emulators.get(output);
    if (emulator == null) {
      throw new IllegalArgumentException(
          "%s is not among the outputs that are numbers; give one of %s."
              .formatted(output, outputs()));
    }
    return emulator;
  }

  /** Reasons to doubt the goal's answer, as sentences whose wording may change. */
  public List<String> warnings() {
    return warnings;
  }

  /** What {@code sonde status} prints, with the goal's answer. Its wording may change. */
  public String summary() {
    return summary;
  }
}
