package dev.sonde.model.space;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.compute.Seed;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatinHypercubeTest {
  @ParameterizedTest
  @CsvSource({"1, 3", "2, 2", "7, 1", "40, 6"})
  void everySliceOfEveryInputHasOnePoint(int count, int dimension) {
    double[][] points = LatinHypercube.maximin(count, dimension, new Seed(1).rng());
    for (int k = 0; k < dimension; k++) {
      int input = k;
      assertThat(
              Arrays.stream(points)
                  .mapToInt(point -> (int) (count * point[input]))
                  .sorted()
                  .toArray())
          .isEqualTo(IntStream.range(0, count).toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({"6", "8"})
  void theLeastDistanceIsTheBestOfAllHypercubes(int count) {
    double[][] points = LatinHypercube.maximin(count, 2, new Seed(1).rng());
    double least =
        IntStream.range(1, count)
            .mapToDouble(i -> Points.gap(points[i], Arrays.copyOf(points, i)))
            .min()
            .orElseThrow();
    assertThat(Math.round(least * least * count * count))
        .isEqualTo(best(new int[count], 0, Integer.MAX_VALUE));
  }

  /** The largest least squared distance, in cells, over all ways to go on from this column. */
  private static int best(int[] rows, int column, int least) {
    if (column == rows.length) {
      return least;
    }
    int best = 0;
    for (int row = 0; row < rows.length; row++) {
      int gap = least;
      for (int j = 0; j < column; j++) {
        gap =
            rows[j] == row
                ? 0
                : Math.min(gap, (column - j) * (column - j) + (row - rows[j]) * (row - rows[j]));
      }
      rows[column] = row;
      best = gap > best ? Math.max(best, best(rows, column + 1, gap)) : best;
    }
    return best;
  }
}
