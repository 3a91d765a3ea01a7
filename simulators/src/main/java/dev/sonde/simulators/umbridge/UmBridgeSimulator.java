package dev.sonde.simulators.umbridge;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Has a UM-Bridge server evaluate each attempt, on a thread that waits for the reply. */
final class UmBridgeSimulator implements Simulator {
  private final UmBridgeSettings settings;
  private final Server server;
  private final Contact contact;
  private final Traffic traffic;
  private final Map<Path, Evaluation> evaluations = new ConcurrentHashMap<>();
  private boolean closed;

  /**
   * @param notices hears when the server goes away and when it is back
   * @param beat the first pause before a server is asked again; the other waits are multiples
   */
  UmBridgeSimulator(UmBridgeSettings settings, Consumer<String> notices, Duration beat) {
    this.settings = settings;
    server = new Server(settings.url());
    contact = new Contact(settings, server, notices, beat);
    traffic = new Traffic(settings.timeout(), beat);
  }

  @Override
  public synchronized CompletableFuture<Outcome> run(Attempt attempt) {
    if (closed) {
      return CompletableFuture.failedFuture(new IllegalStateException("The simulator is closed."));
    }
    evaluations.values().removeIf(evaluation -> evaluation.outcome().isDone());
    Evaluation evaluation =
        evaluations.computeIfAbsent(attempt.folder(), folder -> evaluation(attempt));
    evaluation.begin();
    return evaluation.outcome().copy();
  }

  /** The protocol has no way to cancel, so the server may go on with it. */
  @Override
  public Outcome cancel(Attempt attempt) {
    return evaluations.computeIfAbsent(attempt.folder(), folder -> evaluation(attempt)).cancel();
  }

  @Override
  public synchronized void close() {
    closed = true;
    evaluations.values().forEach(Evaluation::abandon);
    server.hangUp();
  }

  private Evaluation evaluation(Attempt attempt) {
    return new Evaluation(
        attempt, new Receipts(attempt.folder(), settings.outputs()), server, contact, traffic);
  }
}
