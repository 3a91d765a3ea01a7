package dev.sonde.goals.optimise.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParetoFrontTest {
  @Test
  void theFrontHasNoDominatedPointAndNoCopy() {
    double[][] points = {{3, 1}, {1, 3}, {2, 2}, {2, 2}, {2, 3}, {4, 1}};

    assertThat(ParetoFront.indices(points)).containsExactly(1, 2, 0);
    assertThat(ParetoFront.hypervolume(points, new double[] {4, 4})).isEqualTo(1 + 2 + 3);
  }

  // Whole coordinates make ties, and let the volume be counted in unit cubes.
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theHypervolumeIsTheCountOfDominatedCells(int objectives) {
    Random random = new Random(objectives);
    double[] reference = new double[objectives];
    Arrays.fill(reference, 8);
    for (int trial = 0; trial < 30; trial++) {
      double[][] points = new double[1 + trial][];
      Arrays.setAll(points, i -> random.ints(objectives, 0, 10).asDoubleStream().toArray());
      long cells =
          IntStream.range(0, 1 << (3 * objectives))
              .filter(
                  cell ->
                      Arrays.stream(points)
                          .anyMatch(
                              point ->
                                  IntStream.range(0, objectives)
                                      .allMatch(j -> point[j] <= ((cell >> (3 * j)) & 7))))
              .count();

      assertThat(ParetoFront.hypervolume(points, reference)).isEqualTo((double) cells);
      List<ParetoFront.Box> boxes = ParetoFront.undominated(points, reference);
      assertThat(boxes).hasSizeLessThanOrEqualTo(2 * points.length + 1);
      assertThat(
              boxes.stream()
                  .mapToDouble(
                      box ->
                          IntStream.range(0, objectives)
                              .mapToDouble(
                                  j -> box.upper().get(j) - Math.max(0, box.lower().get(j)))
                              .reduce(1, (a, b) -> a * b))
                  .sum())
          .isEqualTo(Math.pow(8, objectives) - cells);
    }
  }
}
