package dev.sonde.simulators;

import dev.sonde.simulators.command.CommandSettings;
import java.util.Map;
import java.util.Optional;

/** How a study reaches its simulator, as plain settings. */
public interface Coupling {
  /** Starts nothing, and needs none of the files that the settings name. */
  Simulator open();

  /** Where a run is a program that works in a folder of its own. */
  default Optional<CommandSettings> program() {
    return Optional.empty();
  }

  /**
   * By key of the study file, the settings whose change may change the results; a program's are its
   * own.
   */
  default Map<String, String> identity() {
    return Map.of();
  }
}
