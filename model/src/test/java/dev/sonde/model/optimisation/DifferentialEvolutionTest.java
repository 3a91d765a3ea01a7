package dev.sonde.model.optimisation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Seed;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class DifferentialEvolutionTest {
  /** A narrow valley with a kink along its floor, and the least score 0 at (0.6, 0.36). */
  private static final DifferentialEvolution SEARCH =
      new DifferentialEvolution(
          points ->
              Arrays.stream(points)
                  .mapToDouble(x -> 20 * Math.abs(x[1] - x[0] * x[0]) + Math.abs(x[0] - 0.6))
                  .toArray());

  private static final double[][] STARTS = Cases.points(DifferentialEvolution.POPULATION, 2, 1);

  @Test
  void itFollowsACurvedValleyToItsLowestPoint() {
    assertThat(SEARCH.from(STARTS, 0, new Seed(1).rng()).point())
        .containsExactly(new double[] {0.6, 0.36}, within(1e-3));
  }

  @Test
  void itStopsAtAScoreThatIsLowEnough() {
    assertThat(SEARCH.from(STARTS, 0.2, new Seed(1).rng()).score()).isBetween(1e-3, 0.2);
  }
}
