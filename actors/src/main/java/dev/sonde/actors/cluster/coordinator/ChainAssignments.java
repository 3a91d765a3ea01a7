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
 * The chains that run on workers. Each stays with its worker, which has its state, for as long as
 * that is there. Owned by one actor.
 */
final class ChainAssignments {
  /** {@code key} is chain#stint#count. */
  record Errand(
      String key,
      String worker,
      ChunkedTransfer.Parcel parcel,
      CompletableFuture<Optional<byte[]>> reply) {}

  private record Stint(String worker, String id) {}

  private final Map<String, Stint> stints = new HashMap<>();
  private final Map<String, Errand> errands = new HashMap<>();
  private long count;

  /** Empty if the coordinator's own cores are the least busy. */
  Optional<Errand> lend(
      String chain,
      Collection<WorkerSession> ready,
      byte[] data,
      CompletableFuture<Optional<byte[]>> reply) {
    if (!stints.containsKey(chain)) {
      ready.stream()
          .min(Comparator.comparingDouble(this::load))
          .filter(hand -> load(hand) < 1)
          .ifPresent(
              hand -> stints.put(chain, new Stint(hand.name(), UUID.randomUUID().toString())));
    }
    Optional<Errand> errand =
        Optional.ofNullable(stints.get(chain))
            .map(
                stint ->
                    new Errand(
                        chain + "#" + stint.id + "#" + count++,
                        stint.worker,
                        ChunkedTransfer.Parcel.of(data),
                        reply));
    errand.ifPresent(own -> errands.put(own.key, own));
    return errand;
  }

  private double load(WorkerSession hand) {
    return (double)
            stints.values().stream().filter(stint -> stint.worker.equals(hand.name())).count()
        / hand.report.cores();
  }

  Optional<Errand> errand(String key) {
    return Optional.ofNullable(errands.get(key));
  }

  List<Errand> of(String worker) {
    return errands.values().stream().filter(errand -> errand.worker.equals(worker)).toList();
  }

  /**
   * An empty reply says that the chain failed there; it is then tried at home, where its fault is
   * told.
   */
  void receive(String key, byte[] reply) {
    Optional.ofNullable(errands.remove(key))
        .ifPresent(
            errand -> errand.reply.complete(Optional.of(reply).filter(bytes -> bytes.length > 0)));
  }

  void recall(String worker) {
    stints.values().removeIf(stint -> stint.worker.equals(worker));
    of(worker).forEach(errand -> receive(errand.key, new byte[0]));
  }
}
