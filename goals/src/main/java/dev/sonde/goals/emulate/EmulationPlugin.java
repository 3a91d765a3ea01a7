package dev.sonde.goals.emulate;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import java.util.Optional;

/** Emulation: what would the simulator give at any input? The emulators are the answer. */
public final class EmulationPlugin implements GoalReader {
  @Override
  public String type() {
    return "emulate";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return Optional.of(new EmulationReader(context).read());
  }

  @Override
  public boolean needsValidVariables() {
    return false;
  }
}
