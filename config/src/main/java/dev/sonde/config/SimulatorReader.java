package dev.sonde.config;

import dev.sonde.model.Limits;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.External;
import dev.sonde.simulators.command.CommandSettings;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Reads the {@code simulator} block.
 *
 * @param outputs those that are numbers
 */
record SimulatorReader(
    Section block, List<String> inputs, List<String> outputs, List<Study.Field> fields) {
  private static final int MOST_RETRIES = 100;

  /** {@code command} reads the keys of a program. Empty only after a problem has been noted. */
  Optional<Study.Simulation> read(Supplier<CommandSettings> command) {
    Optional<String> type =
        block
            .optional("type")
            .map(s -> s.choice(Options.words("command", "slurm", "umbridge", "external")))
            .orElse(Optional.of("command"));
    if (type.isEmpty()) {
      return Optional.empty();
    }
    Coupling coupling =
        switch (type.get()) {
          case "slurm" -> SlurmReader.read(block, command.get());
          case "umbridge" -> UmBridgeReader.read(block, inputs, outputs, fields);
          case "external" -> new External();
          default -> command.get();
        };
    int slots = block.optional("slots").flatMap(s -> s.integer(1, Limits.SLOTS)).orElse(1);
    int retries = block.optional("retries").flatMap(s -> s.integer(0, MOST_RETRIES)).orElse(0);
    block.rejectUnknownKeys();
    return Optional.of(
        new Study.Simulation(coupling, coupling instanceof External ? 0 : slots, retries));
  }
}
