package dev.sonde.simulators.adoption;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.staging.PestTemplates;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Lets a simulator adopt an attempt only if its folder was made for the same inputs. Otherwise the
 * attempt counts as vanished, and the run goes on in the next folder.
 *
 * @param program the settings whose templates may have rounded the inputs
 */
public record InputCheckedSimulator(Simulator simulator, Optional<CommandSettings> program)
    implements Simulator {
  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    try {
      if (isForeign(attempt)) {
        return CompletableFuture.completedFuture(
            new Outcome.Vanished(
                Instant.now(),
                "cannot use %s, which was made for other inputs".formatted(attempt.folder())));
      }
      AttemptInputs.save(attempt);
      return simulator.run(attempt);
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    try {
      return isForeign(attempt) ? new Outcome.Cancelled(Instant.now()) : simulator.cancel(attempt);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot cancel the run in " + attempt.folder(), e);
    }
  }

  @Override
  public void close() {
    simulator.close();
  }

  private boolean isForeign(Attempt attempt) throws IOException {
    List<String> names = List.copyOf(attempt.inputs().keySet());
    Optional<Map<String, Double>> proposed = AttemptInputs.proposed(attempt.folder(), names);
    if (proposed.isPresent()) {
      return !AttemptInputs.isSame(proposed.get(), attempt.inputs());
    }
    return AttemptInputs.given(attempt.folder(), names)
        .filter(
            given ->
                !AttemptInputs.isSame(given, attempt.inputs())
                    && !AttemptInputs.isSame(given, rounded(attempt)))
        .isPresent();
  }

  private Map<String, Double> rounded(Attempt attempt) {
    return program
        .map(settings -> PestTemplates.read(settings, attempt.inputs().keySet()).round(attempt))
        .orElse(attempt)
        .inputs();
  }
}
