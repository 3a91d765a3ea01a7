package dev.sonde.app.views;

import dev.sonde.config.study.CellLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The cells of a field that a chart shows, and where they lie. A large field is thinned.
 *
 * @param layout a grid, row by row; a curve; or points
 * @param note says what is left out; empty if nothing is
 */
record ChartCells(int[] cells, Map<String, Object> layout, String note) {
  private static final int MOST_CELLS = 8000;
  private static final int MOST_CURVE_POINTS = 1000;

  static ChartCells of(CellLayout cells, List<Integer> shape) {
    List<Integer> sides = shape.stream().filter(side -> side > 1).toList();
    if (sides.size() >= 2) {
      return grid(cells.size(), sides.get(sides.size() - 2), sides.get(sides.size() - 1));
    }
    List<Map.Entry<String, double[]>> axes =
        cells.coordinates().entrySet().stream()
            .filter(axis -> Arrays.stream(axis.getValue()).distinct().limit(2).count() > 1)
            .toList();
    int step =
        Math.floorDiv(cells.size() - 1, axes.size() > 1 ? MOST_CELLS : MOST_CURVE_POINTS) + 1;
    int[] shown = IntStream.iterate(0, cell -> cell < cells.size(), cell -> cell + step).toArray();
    Map<String, Object> layout =
        Json.object(
            "kind",
            axes.size() > 1 ? "points" : "curve",
            "x_name",
            "cell",
            "x",
            Arrays.stream(shown).map(cell -> cell + 1).toArray());
    for (int k = 0; k < Math.min(2, axes.size()); k++) {
      double[] coordinates = axes.get(k).getValue();
      layout.put(k == 0 ? "x_name" : "y_name", axes.get(k).getKey());
      layout.put(
          k == 0 ? "x" : "y",
          Arrays.stream(shown).mapToDouble(cell -> coordinates[cell]).toArray());
    }
    return new ChartCells(
        shown, layout, step == 1 ? "" : "One cell in %d is shown.".formatted(step));
  }

  /** The cells of a grid. Of a field with more than two dimensions, the middle layer is shown. */
  private static ChartCells grid(int size, int rows, int columns) {
    int layers = size / rows / columns;
    int step = (int) Math.ceil(Math.sqrt((double) rows * columns / MOST_CELLS));
    int[] ys = IntStream.iterate(0, row -> row < rows, row -> row + step).toArray();
    int[] xs = IntStream.iterate(0, column -> column < columns, column -> column + step).toArray();
    return new ChartCells(
        Arrays.stream(ys)
            .flatMap(
                row ->
                    Arrays.stream(xs).map(column -> (layers / 2 * rows + row) * columns + column))
            .toArray(),
        Json.object(
            "kind",
            "grid",
            "x_name",
            "column",
            "x",
            Arrays.stream(xs).map(x -> x + 1).toArray(),
            "y_name",
            "row",
            "y",
            Arrays.stream(ys).map(y -> y + 1).toArray()),
        ((layers == 1 ? "" : "Layer %d of %d is shown. ".formatted(layers / 2 + 1, layers))
                + (step == 1 ? "" : "One row and column in %d is shown.".formatted(step)))
            .strip());
  }
}
