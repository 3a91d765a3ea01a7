package dev.sonde.model.space;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.linalg.Ranking;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KdTreeTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 12})
  void itFindsWhatSortingAllTheDistancesFinds(int dimension) {
    double[][] points = Cases.points(2_000, dimension, 1);
    KdTree tree = new KdTree(points);
    for (double[] point : Cases.points(20, dimension, 2)) {
      int[] sorted =
          Ranking.ascending(
              Arrays.stream(points)
                  .mapToDouble(other -> Points.squaredDistance(point, other))
                  .toArray());
      assertThat(nearest(tree, point, 50)).containsExactly(Arrays.copyOf(sorted, 50));
    }
  }

  @Test
  void pointsThatCoincideOrAreTooFewOrVeryFarAreStillFound() {
    KdTree tree = new KdTree(new double[100][2]);

    assertThat(nearest(tree, new double[] {1, 1}, 120)).hasSize(100).doesNotHaveDuplicates();
    assertThat(nearest(tree, new double[] {1e200, 0}, 5)).hasSize(5);
  }

  @Test
  void theScrambledOrderDoesNotDependOnTheOrderGiven() {
    double[][] points = Cases.points(500, 3, 1);
    double[][] shuffled = Points.pick(points, Points.goldenOrder(500));

    assertThat(Points.pick(shuffled, Points.scrambled(shuffled)))
        .isDeepEqualTo(Points.pick(points, Points.scrambled(points)));
  }

  private static int[] nearest(KdTree tree, double[] point, int count) {
    NearestPoints nearest = new NearestPoints(count);
    tree.search(point, nearest);
    return nearest.drain();
  }
}
