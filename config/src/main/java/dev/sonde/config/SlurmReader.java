package dev.sonde.config;
import dev.sonde.simulators.command.CommandSettings;
import dev.sonde.simulators.Coupling;

/** Reads the keys of a simulator that runs as Slurm jobs. */
final class SlurmReader {
  private SlurmReader() {}

  static Coupling read(Section block, CommandSettings command) {
    block.optional("type").ifPresent(s -> s.expected("another type"));
    return command;
  }
}
