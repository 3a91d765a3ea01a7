package dev.sonde.simulators.program;

import dev.sonde.simulators.arrays.Grid;
import java.util.Optional;

/**
 * Where a run leaves a field.
 *
 * @param file in the run's folder; if empty, the field is a list in outputs.json
 * @param grid that the study gives its cells, if it does
 */
public record FieldSource(String name, Optional<String> file, Optional<Grid> grid) {}
