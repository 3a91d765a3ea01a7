package dev.sonde.simulators.program;

import java.util.Optional;

/**
 * Where a run leaves a field.
 *
 * @param file in the run's folder; if empty, the field is a list in outputs.json
 */
public record FieldSource(String name, Optional<String> file) {}
