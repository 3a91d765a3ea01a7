package dev.sonde.app.views;

import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The cells of a field that a chart shows, in rising order, and where they lie. A large field is
 * thinned.
 *
 * @param layout a grid, a curve or points, as map.js describes it
 * @param note says what is left out; empty if nothing is
 */
record ChartCells(int[] cells, Map<String, Object> layout, String note) {
  private static final int MOST_CELLS = 8000;
  private static final int MOST_CURVE_POINTS = 1000;

  /** Cells that fill less than a quarter of their rows and columns are scattered points. */
  private static final int SPARSEST_GRID = 4;

  /** A coordinate with more values than this has no layers, and a slab of it is shown. */
  private static final int MOST_LAYERS = 1000;

  static ChartCells of(CellLayout layout) {
    CellAxes axes = CellAxes.of(layout);
    Function<String, double[]> column =
        name -> Objects.requireNonNull(layout.coordinates().get(name));
    int[] cells =
        IntStream.range(0, layout.size())
            .filter(
                cell ->
                    axes.shown().stream()
                        .allMatch(name -> Double.isFinite(column.apply(name)[cell])))
            .toArray();
    if (axes.shown().size() < 2) {
      return curve(layout, cells, axes.shown().stream().findFirst());
    }
    double[] x = column.apply(axes.shown().get(0));
    double[] y = column.apply(axes.shown().get(1));
    List<String> notes = new ArrayList<>();
    for (String name : axes.others()) {
      if (overlap(x, y, cells)
          || (name.matches("(?i)z")
              && !isGrid(x, y, cells)
              && fillsAVolume(x, y, column.apply(name), cells))) {
        cells = middleLayer(name, column.apply(name), cells, notes);
      }
    }
    double[] up = levels(y, cells);
    double middle = (up[0] + up[up.length - 1]) / 2;
    Map<String, Object> drawn =
        Json.object(
            "x_name",
            axes.shown().get(0).replaceFirst("^i\\d+$", "column"),
            "y_name",
            axes.shown().get(1).replaceFirst("^i\\d+$", "row"),
            "downward",
            CellAxes.DOWNWARD.test(axes.shown().get(1)),
            "stretch",
            !axes.isSpatial()
                ? Double.NaN
                : CellAxes.LATITUDE.test(axes.shown().get(1)) && Math.abs(middle) < 85
                    ? 1 / Math.cos(Math.toRadians(middle))
                    : 1);
    int[] shown = isGrid(x, y, cells) ? grid(x, y, cells, drawn) : points(x, y, cells, drawn);
    if (shown.length < cells.length) {
      notes.add(
          "About one cell in %d is shown."
              .formatted(Math.max(2, Math.round((double) cells.length / shown.length))));
    }
    return new ChartCells(shown, drawn, String.join(" ", notes));
  }

  /** With no coordinate, cells that are named by numbers lie at those. */
  private static ChartCells curve(CellLayout layout, int[] cells, Optional<String> axis) {
    int step = Math.floorDiv(cells.length - 1, MOST_CURVE_POINTS) + 1;
    int[] shown = every(step, cells);
    List<String> names = Arrays.stream(shown).mapToObj(layout::name).toList();
    double[] named =
        names.stream()
            .mapToDouble(name -> NumberText.parse(Table.key(name)).orElse(Double.NaN))
            .toArray();
    boolean numbered = Arrays.stream(named).allMatch(Double::isFinite);
    double[] x =
        axis.map(layout.coordinates()::get)
            .map(own -> Vectors.pick(own, shown))
            .orElse(
                numbered ? named : Arrays.stream(shown).mapToDouble(cell -> cell + 1).toArray());
    return new ChartCells(
        shown,
        Json.object(
            "kind",
            "curve",
            "x_name",
            axis.orElse("cell"),
            "x",
            x,
            "names",
            layout.names().isEmpty() || numbered ? null : names),
        step == 1 ? "" : "One cell in %d is shown.".formatted(step));
  }

  private static int[] grid(double[] x, double[] y, int[] cells, Map<String, Object> drawn) {
    double[] across = levels(x, cells);
    double[] up = levels(y, cells);
    int step = (int) Math.ceil(Math.sqrt((double) cells.length / MOST_CELLS));
    int rowStep = Math.max(1, Math.min(step, up.length / 8));
    int columnStep = Math.max(1, Math.min(step * step / rowStep, across.length / 8));
    int[] shown =
        Arrays.stream(cells)
            .filter(
                cell ->
                    indexOf(across, x[cell]) % columnStep == 0
                        && indexOf(up, y[cell]) % rowStep == 0)
            .toArray();
    drawn.putAll(
        Json.object(
            "kind",
            "grid",
            "x",
            Vectors.pick(across, every(columnStep, IntStream.range(0, across.length).toArray())),
            "y",
            Vectors.pick(up, every(rowStep, IntStream.range(0, up.length).toArray())),
            "columns",
            Arrays.stream(shown).map(cell -> indexOf(across, x[cell]) / columnStep).toArray(),
            "rows",
            Arrays.stream(shown).map(cell -> indexOf(up, y[cell]) / rowStep).toArray()));
    return shown;
  }

  private static int[] points(double[] x, double[] y, int[] cells, Map<String, Object> drawn) {
    int[] shown = every(Math.floorDiv(cells.length - 1, MOST_CELLS) + 1, cells);
    drawn.putAll(
        Json.object("kind", "points", "x", Vectors.pick(x, shown), "y", Vectors.pick(y, shown)));
    return shown;
  }

  private static int[] middleLayer(String name, double[] z, int[] cells, List<String> notes) {
    double[] layers = levels(z, cells);
    if (layers.length < 2) {
      return cells;
    }
    int half = layers.length <= Math.min(MOST_LAYERS, cells.length / 2) ? 0 : layers.length / 20;
    double low = layers[layers.length / 2 - half];
    double high = layers[layers.length / 2 + half];
    notes.add(
        half == 0
            ? "Only %s = %s is shown, the middle of %d layers."
                .formatted(name, NumberText.format(low), layers.length)
            : "Only %s from %s to %s is shown, the middle tenth."
                .formatted(
                    name, TextFormat.within(low, high - low), TextFormat.within(high, high - low)));
    return Arrays.stream(cells).filter(cell -> z[cell] >= low && z[cell] <= high).toArray();
  }

  private static boolean isGrid(double[] x, double[] y, int[] cells) {
    return (double) levels(x, cells).length * levels(y, cells).length
        <= (double) SPARSEST_GRID * cells.length;
  }

  /**
   * Whether z varies about as much between neighbours on the map as over all of it, unlike the
   * height of the ground.
   */
  private static boolean fillsAVolume(double[] x, double[] y, double[] z, int[] cells) {
    int[] sample = every(Math.floorDiv(cells.length - 1, 500) + 1, cells);
    double near = 0;
    double any = 0;
    for (int i = 0; i < sample.length; i++) {
      int cell = sample[i];
      int nearest =
          Arrays.stream(sample)
              .filter(other -> other != cell)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      other -> Math.hypot(x[other] - x[cell], y[other] - y[cell])))
              .orElse(cell);
      near += Math.abs(z[nearest] - z[cell]);
      any += Math.abs(z[sample[(i + sample.length / 2) % sample.length]] - z[cell]);
    }
    return sample.length > 100 && near > any / 2;
  }

  /** Whether some cells lie at one place. */
  private static boolean overlap(double[] x, double[] y, int[] cells) {
    Set<List<Double>> places = new HashSet<>();
    return !Arrays.stream(cells).allMatch(cell -> places.add(List.of(x[cell], y[cell])));
  }

  /** The different values, in rising order. */
  private static double[] levels(double[] values, int[] cells) {
    return Arrays.stream(Vectors.pick(values, cells))
        .filter(Double::isFinite)
        .map(value -> value + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }

  private static int indexOf(double[] levels, double value) {
    return Arrays.binarySearch(levels, value + 0.0);
  }

  private static int[] every(int step, int[] cells) {
    return IntStream.iterate(0, i -> i < cells.length, i -> i + step).map(i -> cells[i]).toArray();
  }
}
