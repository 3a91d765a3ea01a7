package dev.sonde.simulators;
import java.util.concurrent.CompletableFuture;
import java.time.Instant;

/** For runs that are made elsewhere, by ask and tell. It starts none. */
public record External() implements Coupling, Simulator {
  @Override
  public Simulator open() {
    return this;
  }

  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    return CompletableFuture.completedFuture(cancel(attempt));
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    return new Outcome.Cancelled(Instant.now());
  }

  @Override
  public void close() {}
}
