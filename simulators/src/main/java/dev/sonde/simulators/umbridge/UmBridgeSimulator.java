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
  private final UmBridgeClient server;
  private final ServerAvailability availability;
  private final RequestTimeouts timeouts;
  private final Map<Path, ModelEvaluation> evaluations = new ConcurrentHashMap<>();
  private boolean closed;

  /**
   * @param notices hears when the server goes away and when it is back
   * @param retryInterval the first pause before a server is asked again; the other waits are
   *     multiples
   */
  UmBridgeSimulator(UmBridgeSettings settings, Consumer<String> notices, Duration retryInterval) {
    this.settings = settings;
    server = new UmBridgeClient(settings.url(), notices);
    availability = new ServerAvailability(settings, server, notices, retryInterval);
    timeouts = new RequestTimeouts(settings.timeout(), retryInterval);
  }

  @Override
  public synchronized CompletableFuture<Outcome> run(Attempt attempt) {
    if (closed) {
      return CompletableFuture.failedFuture(new IllegalStateException("The simulator is closed."));
    }
    evaluations.values().removeIf(evaluation -> evaluation.outcome().isDone());
    ModelEvaluation evaluation =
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
    evaluations.values().forEach(ModelEvaluation::abandon);
    server.abort();
  }

  private ModelEvaluation evaluation(Attempt attempt) {
    return new ModelEvaluation(
        attempt,
        new EvaluationFiles(attempt.folder(), settings.outputs()),
        server,
        availability,
        timeouts);
  }
}
