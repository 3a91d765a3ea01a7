package dev.sonde.model.emulation;

import java.util.List;
import java.util.Optional;

/**
 * All that is known at one moment. Every emulator has seen all of the results.
 *
 * @param outputs one per output; none until a run has succeeded
 * @param survival emulates {@link Results#survival}
 * @param fittedOn how many of the results the oldest hyper-parameters have seen
 */
public record Snapshot(
    Results results, List<Fit> outputs, Optional<Emulator> survival, int fittedOn) {
  public static final Snapshot EMPTY = new Snapshot(Results.NONE, List.of(), Optional.empty(), 0);

  public List<Emulator> emulators() {
    return outputs.stream().map(Fit::emulator).toList();
  }
}
