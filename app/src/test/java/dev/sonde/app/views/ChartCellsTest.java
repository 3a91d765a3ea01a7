package dev.sonde.app.views;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.config.study.CellLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChartCellsTest {
  @Test
  void aVolumeShowsOneLayerAndSaysWhich() {
    ChartCells shown =
        ChartCells.of(
            layout(
                12,
                "z",
                i -> i % 3,
                "y",
                i -> Math.floorDiv(i, 3) % 2,
                "x",
                i -> Math.floorDiv(i, 6)));

    assertThat(shown.cells()).containsExactly(1, 4, 7, 10);
    assertThat(shown.layout())
        .containsEntry("kind", "grid")
        .containsEntry("x_name", "x")
        .containsEntry("y_name", "y");
    assertThat(shown.note()).isEqualTo("Only z = 1 is shown, the middle of 3 layers.");
  }

  @Test
  void ofScatteredCellsAVolumeIsCutAndTheGroundIsNot() {
    double[] x = new Random(1).doubles(1200).toArray();

    assertThat(
            ChartCells.of(layout(400, "x", i -> x[i], "y", i -> x[400 + i], "z", i -> x[800 + i]))
                .cells())
        .hasSize(41);
    ChartCells ground =
        ChartCells.of(
            layout(400, "x", i -> x[i], "y", i -> x[400 + i], "z", i -> x[i] * x[400 + i]));
    assertThat(ground.cells()).hasSize(400);
    assertThat(ground.layout()).containsEntry("kind", "points");
  }

  @Test
  void aSeriesIsACurveWhateverElseItsTableHas() {
    assertThat(
            ChartCells.of(
                    layout(5, "node_id", i -> 7 * i % 5, "month", i -> i % 2, "t", i -> i * i))
                .layout())
        .containsEntry("kind", "curve")
        .containsEntry("x_name", "t");
    assertThat(
            (double[]) ChartCells.of(CellLayout.named(List.of("0", "0,5", "10"))).layout().get("x"))
        .containsExactly(0, 0.5, 10);
  }

  @Test
  void aLargeArrayIsThinnedByRowsAndColumnsWithItsLastIndexAcross() {
    ChartCells shown =
        ChartCells.of(new CellLayout(60_000, List.of(), Map.of()).shaped(List.of(200, 300)));

    assertThat(shown.layout()).containsEntry("x_name", "column").containsEntry("downward", false);
    assertThat(shown.cells()).hasSize(67 * 100).startsWith(0, 3).isSorted();
  }

  private static CellLayout layout(
      int size,
      String a,
      IntToDoubleFunction first,
      String b,
      IntToDoubleFunction second,
      String c,
      IntToDoubleFunction third) {
    Map<String, double[]> coordinates = new LinkedHashMap<>();
    coordinates.put(a, IntStream.range(0, size).mapToDouble(first).toArray());
    coordinates.put(b, IntStream.range(0, size).mapToDouble(second).toArray());
    coordinates.put(c, IntStream.range(0, size).mapToDouble(third).toArray());
    return new CellLayout(size, List.of(), coordinates);
  }
}
