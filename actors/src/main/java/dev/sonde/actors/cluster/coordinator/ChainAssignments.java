package dev.sonde.actors.cluster.coordinator;

import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * Places chains (fits and a goal's inference) on workers. A chain stays on its worker for as long
 * as that is ready, because the chain's state is there. Owned by one actor.
 */
final class ChainAssignments {
  /** New data for a chain, which awaits a reply. {@code key} is chain#assignment#count. */
  record Request(
      String key,
      String worker,
      ChunkedTransfer.Payload payload,
      CompletableFuture<Optional<byte[]>> reply) {}

  /**
   * One stay of a chain on a worker. Under a new {@code id}, the worker starts the chain afresh.
   */
  private record Assignment(String worker, String id) {}

  private final Map<String, Assignment> assignments = new HashMap<>();
  private final Map<String, Request> requests = new HashMap<>();
  private long count;

  /**
   * Addresses the data to the chain's worker. A new chain goes to the worker with the fewest chains
   * per core. Empty if none has a free core: the coordinator then runs the chain.
   */
  Optional<Request> assign(
      String chain,
      Collection<WorkerSession> ready,
      byte[] data,
      CompletableFuture<Optional<byte[]>> reply) {
    if (!assignments.containsKey(chain)) {
      ready.stream()
          .min(Comparator.comparingDouble(this::load))
          .filter(session -> load(session) < 1)
          .ifPresent(
              session ->
                  assignments.put(
                      chain, new Assignment(session.name(), UUID.randomUUID().toString())));
    }
    Optional<Request> request =
        Optional.ofNullable(assignments.get(chain))
            .map(
                assignment ->
                    new Request(
                        chain + "#" + assignment.id + "#" + count++,
                        assignment.worker,
                        ChunkedTransfer.Payload.of(data),
                        reply));
    request.ifPresent(made -> requests.put(made.key, made));
    return request;
  }

  private double load(WorkerSession session) {
    return (double)
            assignments.values().stream()
                .filter(assignment -> assignment.worker.equals(session.name()))
                .count()
        / session.report.cores();
  }

  Optional<Request> request(String key) {
    return Optional.ofNullable(requests.get(key));
  }

  List<Request> requestsTo(String worker) {
    return requests.values().stream().filter(request -> request.worker.equals(worker)).toList();
  }

  /**
   * Completes a request. An empty reply means that the chain failed on the worker; the coordinator
   * then runs it, and reports the error if it recurs.
   */
  void receive(String key, byte[] reply) {
    Optional.ofNullable(requests.remove(key))
        .ifPresent(
            request ->
                request.reply.complete(Optional.of(reply).filter(bytes -> bytes.length > 0)));
  }

  void unassign(String worker) {
    assignments.values().removeIf(assignment -> assignment.worker.equals(worker));
    requestsTo(worker).forEach(request -> receive(request.key, new byte[0]));
  }
}
