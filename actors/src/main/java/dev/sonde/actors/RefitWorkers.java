package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The workers that fit one kind of emulator, by index, and the fits that wait to be swapped in.
 * Runs that come during a fit wait for its end, or a busy study would never get one; only the
 * newest are kept. Owned by one actor.
 */
final class RefitWorkers<D, F> {
  private final List<ActorRef<InferenceWorker.Command<D, F>>> workers;
  private final Map<Integer, Integer> runsRequested = new HashMap<>();
  private final Map<Integer, D> unsent = new HashMap<>();
  private final Set<Integer> busy = new HashSet<>();
  private final Map<Integer, F> fits = new HashMap<>();

  RefitWorkers(int count, IntFunction<ActorRef<InferenceWorker.Command<D, F>>> spawn) {
    workers = IntStream.range(0, count).mapToObj(spawn).toList();
  }

  /**
   * Within one analysis runs are only added, so data with no more runs than the last are the same.
   */
  void request(int index, D data, int runs) {
    if (runs > runsRequested.getOrDefault(index, 0)) {
      runsRequested.put(index, runs);
      unsent.put(index, data);
      send(index);
    }
  }

  void receive(int index, F fit) {
    fits.put(index, fit);
    busy.remove(index);
    send(index);
  }

  private void send(int index) {
    if (unsent.containsKey(index) && busy.add(index)) {
      workers.get(index).tell(new InferenceWorker.Follow<>(unsent.remove(index)));
    }
  }

  boolean hasFits() {
    return !fits.isEmpty();
  }

  Map<Integer, F> takeFits() {
    Map<Integer, F> taken = Map.copyOf(fits);
    fits.clear();
    return taken;
  }
}
