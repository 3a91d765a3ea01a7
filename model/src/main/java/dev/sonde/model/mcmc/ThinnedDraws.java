package dev.sonde.model.mcmc;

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
public record ThinnedDraws<T>(List<T> draws, int capacity, long stride) {
  public static <T> ThinnedDraws<T> empty(int capacity) {
    return new ThinnedDraws<>(List.of(), 2 * (capacity / 2), 1);
  }

  public Builder<T> toBuilder() {
    return new Builder<>(this);
  }

  /** Without the first tenth, in case warm-up was too short. */
  public List<T> afterBurnIn() {
    return draws.subList(draws.size() / 10, draws.size());
  }

  public static final class Builder<T> {
    private final int capacity;
    private List<T> draws;
    private long stride;

    private Builder(ThinnedDraws<T> from) {
      draws = new ArrayList<>(from.draws);
      capacity = from.capacity;
      stride = from.stride;
    }

    /** Sweeps count from 1. */
    public void offer(long sweep, Supplier<T> draw) {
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

    public ThinnedDraws<T> build() {
      return new ThinnedDraws<>(List.copyOf(draws), capacity, stride);
    }
  }
}
