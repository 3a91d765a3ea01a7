package dev.sonde.model.compute;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The caller's threads, lent to the model. Results never depend on how many there are. */
public interface Parallel {
  Parallel SERIAL =
      new Parallel() {
        @Override
        public <T> List<T> map(int count, IntFunction<T> task) {
          return IntStream.range(0, count).mapToObj(task).toList();
        }
      };

  /** The results of tasks 0 to count − 1, in that order. */
  <T> List<T> map(int count, IntFunction<T> task);

  /** The results for each block of so many points, in order. */
  default <T> List<T> mapBlocks(double[][] points, int size, Function<double[][], T> task) {
    return map(
        (points.length + size - 1) / size,
        b ->
            task.apply(
                Arrays.copyOfRange(points, b * size, Math.min(points.length, (b + 1) * size))));
  }
}
