package dev.sonde.simulators;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** For runs that are made elsewhere, by ask and tell. It starts none. */
public record ExternalSimulator() implements Coupling, Simulator {
  @Override
  public Simulator open(Consumer<String> notices) {
    return this;
  }

  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    return CompletableFuture.completedFuture(
        new Outcome.Failed(
            "sonde does not start an external simulator; use ask and tell", "", Instant.now()));
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    return new Outcome.Cancelled(Instant.now());
  }

  @Override
  public void close() {}
}
