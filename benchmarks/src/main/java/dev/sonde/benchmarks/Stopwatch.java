package dev.sonde.benchmarks;

import java.util.function.Supplier;

/** The least seconds of some repeats, which is the warm figure, and what the last one gave. */
record Stopwatch<T>(double seconds, T result) {
  static <T> Stopwatch<T> of(int repeats, Supplier<T> task) {
    double least = Double.POSITIVE_INFINITY;
    for (int done = 1; ; done++) {
      long began = System.nanoTime();
      T result = task.get();
      least = Math.min(least, (System.nanoTime() - began) / 1e9);
      if (done >= repeats) {
        return new Stopwatch<>(least, result);
      }
    }
  }
}
