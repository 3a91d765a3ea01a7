package dev.sonde.simulators.slurm;

import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.program.CommandSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * How to run a program as Slurm jobs.
 *
 * @param options the user's own words for sbatch, which {@link SbatchOptions} has passed
 * @param setup commands for bash to run in the job, before the program
 * @param poll the usual time between two queries of the queue
 */
public record SlurmSettings(
    CommandSettings command, List<String> options, List<String> setup, Duration poll)
    implements Coupling {
  public SlurmSettings {
    options = List.copyOf(options);
    setup = List.copyOf(setup);
  }

  @Override
  public Simulator open(Consumer<String> notices) {
    return new SlurmSimulator(this, System.getenv(), PollingIntervals.of(poll), notices);
  }

  @Override
  public Optional<CommandSettings> program() {
    return Optional.of(command);
  }

  @Override
  public Optional<String> obstacle() {
    return new SlurmClient(options, System.getenv()).obstacle();
  }
}
