package dev.sonde.model.inversion;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A chain's draws, thinned evenly to a bounded number. Immutable.
 *
 * @param stride the sweeps from one kept draw to the next
 */
record Trace<T>(List<T> draws, int capacity, long stride) {
  static <T> Trace<T> empty(int capacity) {
    return new Trace<>(List.of(), 2 * (capacity / 2), 1);
  }

  Builder<T> toBuilder() {
    return new Builder<>(this);
  }

  /** Without the first tenth, in case warm-up was too short. */
  List<T> settled() {
    return draws.subList(draws.size() / 10, draws.size());
  }

  static final class Builder<T> {
    private final int capacity;
    private List<T> draws;
    private long stride;

    private Builder(Trace<T> from) {
      draws = new ArrayList<>(from.draws);
      capacity = from.capacity;
      stride = from.stride;
    }

    /** Sweeps count from 1. */
    void offer(long sweep, Supplier<T> draw) {
      if (sweep % stride == 0) {
        draws.add(draw.get());
      }
      if (draws.size() == capacity) {
        List<T> all = draws;
        draws =
            IntStream.range(0, capacity / 2)
                .mapToObj(i -> all.get(2 * i + 1))
                .collect(Collectors.toCollection(ArrayList::new));
        stride *= 2;
      }
    }

    Trace<T> build() {
      return new Trace<>(List.copyOf(draws), capacity, stride);
    }
  }
}
