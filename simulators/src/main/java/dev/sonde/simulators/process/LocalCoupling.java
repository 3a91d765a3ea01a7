package dev.sonde.simulators.process;

import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.program.CommandSettings;
import java.util.Optional;
import java.util.function.Consumer;

/** A simulator that is a program, run as processes of this machine. */
public record LocalCoupling(CommandSettings command) implements Coupling {
  @Override
  public Simulator open(Consumer<String> notices) {
    return new CommandSimulator(command);
  }

  @Override
  public Optional<CommandSettings> program() {
    return Optional.of(command);
  }
}
