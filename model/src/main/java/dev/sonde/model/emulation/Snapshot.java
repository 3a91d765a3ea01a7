package dev.sonde.model.emulation;

import java.util.List;
import java.util.Optional;

/**
 * All that is known at one moment. Every emulator has seen all of the results.
 *
 * @param outputs one per output; none until a run has succeeded
 * @param survival emulates {@link Results#survival}
 * @param fittedOn how many of the results the oldest hyper-parameters, and the answer, have seen
 */
public record Snapshot(
    Results results,
    List<Fit> outputs,
    Optional<Emulator> survival,
    int fittedOn,
    Optional<Answer> answer) {
  public static final Snapshot EMPTY = new Snapshot(Results.NONE, List.of(), Optional.empty(), 0);

  public Snapshot(Results results, List<Fit> outputs, Optional<Emulator> survival, int fittedOn) {
    this(results, outputs, survival, fittedOn, Optional.empty());
  }

  /** For a goal that has an answer to keep up to date; empty until there is a first one. */
  public Snapshot with(Optional<Answer> latest) {
    int seen = outputs.isEmpty() ? fittedOn : latest.map(Answer::fittedOn).orElse(0);
    return new Snapshot(results, outputs, survival, Math.min(fittedOn, seen), latest);
  }

  public List<Emulator> emulators() {
    return outputs.stream().map(Fit::emulator).toList();
  }
}
