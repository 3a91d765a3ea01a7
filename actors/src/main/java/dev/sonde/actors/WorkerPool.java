package dev.sonde.actors;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The workers on other machines. Any thread may call it. */
public interface WorkerPool {
  /** For a study that has only this machine. */
  WorkerPool NONE = new WorkerPool() {};

  /** By name, the slots of the workers that take runs now. */
  default Map<String, Integer> slots() {
    return Map.of();
  }

  /** Says which runs have no result in the journal. A worker may forget any other. */
  default void await(Set<Integer> runs) {}

  /** The journal has this run's ending. */
  default void release(int run) {}

  /** As {@link Simulator#run}. It has vanished if its worker stays away too long. */
  default CompletableFuture<Outcome> run(String worker, Attempt attempt) {
    return CompletableFuture.failedFuture(
        new IllegalStateException(
            "run %d is out on the worker %s; add --listen".formatted(attempt.run(), worker)));
  }

  /** As {@link Simulator#cancel}. A worker that is away ends the run when it is back. */
  default CompletableFuture<Outcome> cancel(String worker, Attempt attempt) {
    return CompletableFuture.completedFuture(new Outcome.Cancelled(Instant.now()));
  }

  /**
   * Has a worker take a chain on through {@link RemoteInference#run}. Empty if none has a core for
   * it, or it is lost meanwhile.
   */
  default CompletableFuture<Optional<byte[]>> lend(String chain, Supplier<byte[]> request) {
    return CompletableFuture.completedFuture(Optional.empty());
  }
}
