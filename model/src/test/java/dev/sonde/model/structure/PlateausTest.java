package dev.sonde.model.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.TrainingSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlateausTest {
  private static DistinctRuns runs(double... values) {
    return DistinctRuns.of(new TrainingSet(Cases.points(values.length, 2, 1), values));
  }

  @Test
  void anEndThatManyPointsShareIsABound() {
    assertThat(Plateaus.bounds(runs(0, -0.0, 0, 0.3, 1.1, 2.5)))
        .isEqualTo(new Bounds(-0.0, Double.POSITIVE_INFINITY));
    assertThat(Plateaus.bounds(runs(0, 0, 0, 0.3, 0.6, 1, 1, 1))).isEqualTo(new Bounds(0, 1));
  }

  @Test
  void tiesFromRoundingOrFromAGridAreNone() {
    assertThat(Plateaus.bounds(runs(1, 1, 1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 6, 7)))
        .isEqualTo(Bounds.NONE);
    double[][] grid =
        IntStream.range(1, 24)
            .mapToObj(i -> new double[] {i % 4 / 3.0, Math.floor(i / 4.0) / 5})
            .toArray(double[][]::new);
    assertThat(Plateaus.bounds(DistinctRuns.of(Cases.runs(grid, x -> Math.sin(4 * x[0])))))
        .isEqualTo(Bounds.NONE);
    assertThat(Plateaus.bounds(runs(0, 0, 0.3, 1.1, 2.5))).isEqualTo(Bounds.NONE);
  }

  @Test
  void countsThatTieBesideOtherCountsAreNoPlateausButAFloorOfThemIs() {
    DistinctRuns counts = runs(12, 12, 12, 12, 11, 14, 14, 14, 15, 53, 179, 287, 415, 493);
    assertThat(Plateaus.of(counts)).isEmpty();
    assertThat(Plateaus.rounding(counts)).isEqualTo(0.5);

    assertThat(Plateaus.of(runs(0, 0, 0, 0, 0, 0, 0, 1, 2, 9, 30, 41))).containsExactly(0.0);
  }

  @Test
  void tiesShowTheStepOfRounding() {
    assertThat(Plateaus.rounding(runs(1, 1, 2, 2, 3, 4, 4, 6))).isEqualTo(0.5);
    assertThat(Plateaus.rounding(runs(0, 0, 0, 0.3, 1.1, 2.5))).isZero();
  }
}
