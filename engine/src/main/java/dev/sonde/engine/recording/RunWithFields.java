package dev.sonde.engine.recording;

import dev.sonde.store.Run;
import java.util.Map;

/** A run on its way into the journal, with the values of its fields by name. */
public record RunWithFields(Run run, Map<String, double[]> fields) {
  public RunWithFields(Run run) {
    this(run, Map.of());
  }
}
