package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The workers that fit one kind of emulator, by index, and the fits that wait to be swapped in.
 * Owned by one actor.
 */
final class RefitWorkers<D, F> {
  private final List<ActorRef<InferenceWorker.Command<D, F>>> workers;
  private final Map<Integer, Integer> runsSent = new HashMap<>();
  private final Map<Integer, F> waiting = new HashMap<>();

  RefitWorkers(int count, IntFunction<ActorRef<InferenceWorker.Command<D, F>>> spawn) {
    workers = IntStream.range(0, count).mapToObj(spawn).toList();
  }

  /** Does nothing if its worker has been sent as many runs. */
  void request(int index, D data, int runs) {
    if (runs > runsSent.getOrDefault(index, 0)) {
      runsSent.put(index, runs);
      workers.get(index).tell(new InferenceWorker.Follow<>(data));
    }
  }

  void receive(int index, F fit) {
    waiting.put(index, fit);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  Map<Integer, F> drain() {
    Map<Integer, F> fits = Map.copyOf(waiting);
    waiting.clear();
    return fits;
  }
}
