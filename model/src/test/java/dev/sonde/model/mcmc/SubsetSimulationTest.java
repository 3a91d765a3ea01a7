package dev.sonde.model.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SubsetSimulationTest {
  @Test
  void aBallOfAMillionthOfTenDimensionsHasItsVolumeAndIsFilledEvenly() {
    // The unit ball in ten dimensions has the volume π⁵/120.
    double radius = Math.pow(1e-6 * 120 / Math.pow(Math.PI, 5), 0.1);
    double[] centre = {0.3, 0.7, 0.4, 0.6, 0.5, 0.25, 0.75, 0.35, 0.65, 0.45};

    PooledSubsetSimulation volumes =
        volumes(10, 1, point -> Math.sqrt(Points.squaredDistance(point, centre)) / radius);

    assertThat(volumes.error()).isBetween(1e-8, 1.5e-7);
    assertThat(volumes.volume()).isCloseTo(1e-6, within(3 * volumes.error()));
    double[] shares =
        Arrays.stream(volumes.sample(new Seed(1).rng()).scores())
            .map(r -> Math.pow(r, 10))
            .sorted()
            .toArray();
    assertThat(shares.length).isGreaterThan(1000);
    for (double quantile : new double[] {0.1, 0.5, 0.9}) {
      assertThat(shares[(int) (quantile * shares.length)]).isCloseTo(quantile, within(0.04));
    }
  }

  @Test
  void twoIslandsEachHaveTheirShare() {
    double[] small = {0.15, 0.2, 0.8, 0.5};
    double[] large = {0.8, 0.7, 0.25, 0.4};
    double radius = 0.04;
    double wider = radius * Math.pow(3, 0.25);

    PooledSubsetSimulation volumes =
        volumes(
            4,
            1,
            point ->
                Math.min(
                    Math.sqrt(Points.squaredDistance(point, small)) / radius,
                    Math.sqrt(Points.squaredDistance(point, large)) / wider));

    assertThat(volumes.volume())
        .isCloseTo(4 * Math.PI * Math.PI / 2 * Math.pow(radius, 4), withinPercentage(15));
    assertThat(
            Arrays.stream(volumes.sample(new Seed(1).rng()).points())
                .mapToDouble(point -> point[0] < 0.5 ? 1 : 0)
                .average()
                .orElseThrow())
        .isCloseTo(0.25, within(0.04));
  }

  @Test
  void anEmptySetHasNoVolumeAndItsLeastScoreIsFound() {
    PooledSubsetSimulation volumes =
        volumes(5, 3, point -> 4 + 50 * Math.abs(point[0] - point[1]) + 20 * point[2]);

    assertThat(volumes.volume()).isZero();
    assertThat(volumes.sample(new Seed(1).rng()).points()).isEmpty();
    assertThat(volumes.visited().scores()[0]).isBetween(4.0, 4.01);
  }

  @Test
  void aPlateauIsLeftForWhatLiesBelowIt() {
    assertThat(volumes(3, 1, point -> Math.min(10, point[0] / 0.002)).volume())
        .isCloseTo(0.002, withinPercentage(15));
    assertThat(volumes(3, 1, point -> 7).volume()).isZero();
    assertThat(volumes(3, 1, point -> 0).volume()).isOne();
  }

  private static PooledSubsetSimulation volumes(
      int dimension, double cutoff, ToDoubleFunction<double[]> score) {
    return new PooledSubsetSimulation(
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    SubsetSimulation.of(
                        (limit, points) -> Arrays.stream(points).mapToDouble(score).toArray(),
                        dimension,
                        cutoff,
                        1000,
                        new Seed(i).rng()))
            .toList());
  }
}
