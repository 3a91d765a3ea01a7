package dev.sonde.actors.cluster.worker;

import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import dev.sonde.simulators.Outcome;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * A run or a chain request on a worker.
 *
 * @param launched completes once a run is on the disk and with the simulator; a cancel must not
 *     overtake that
 * @param canceller ends the simulation, and returns its outcome
 * @param reply completes with what the coordinator is to get
 */
record WorkerJob(
    CompletableFuture<?> launched,
    Supplier<Outcome> canceller,
    CompletableFuture<ChunkedTransfer.Payload> reply) {

  /** A job that has no simulation to end. */
  static WorkerJob withoutSimulation(CompletableFuture<ChunkedTransfer.Payload> reply) {
    return new WorkerJob(
        CompletableFuture.completedFuture(true), () -> new Outcome.Cancelled(Instant.now()), reply);
  }

  /** Makes this outcome the reply. Returns false if the job has one already. */
  boolean complete(Outcome outcome) {
    return reply.complete(ChunkedTransfer.Payload.of(RemoteAttempt.Reply.of(outcome)));
  }

  /** Ends the job unless it has ended. Cancelling may block, so it is done on the executor. */
  CompletableFuture<?> cancel(Executor executor) {
    return launched.handleAsync(
        (result, failure) -> reply.isDone() || complete(canceller.get()), executor);
  }
}
