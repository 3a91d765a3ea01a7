package dev.sonde.simulators.arrays;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.BadInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Where the cells of an array lie, in row-major order.
 *
 * @param axes those longer than 1
 * @param auxiliary coordinates that follow no one axis, as on a curved grid; a value for each cell
 * @param unit of the values; empty if it is not known
 */
public record Grid(
    @JsonProperty("axes") List<Axis> axes,
    @JsonProperty("auxiliary") Map<String, double[]> auxiliary,
    @JsonProperty("unit") String unit) {
  /** Positions may differ by this share of a step, as those in single precision do. */
  private static final double SAME_POSITION = 0.01;

  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("latitude", "lat"),
          Map.entry("longitude", "lon"),
          Map.entry("meter", "m"),
          Map.entry("meters", "m"),
          Map.entry("metre", "m"),
          Map.entry("metres", "m"),
          Map.entry("kelvin", "k"),
          Map.entry("celsius", "degc"),
          Map.entry("degreecelsius", "degc"),
          Map.entry("degreescelsius", "degc"),
          Map.entry("degreesc", "degc"),
          Map.entry("°c", "degc"));

  /** Each of the name, the positions and their unit is empty if the file has none. */
  public record Axis(
      @JsonProperty("name") String name,
      @JsonProperty("length") int length,
      @JsonProperty("positions") double[] positions,
      @JsonProperty("unit") String unit) {
    @Override
    public String toString() {
      return (name + " " + length).strip();
    }
  }

  public static Grid ofShape(List<Integer> shape) {
    return new Grid(
        shape.stream()
            .filter(length -> length > 1)
            .map(length -> new Axis("", length, new double[0], ""))
            .toList(),
        Map.of(),
        "");
  }

  public int size() {
    return stride(-1);
  }

  /** Whether it says in which direction any of its axes runs. */
  public boolean hasPositions() {
    return axes.stream().anyMatch(axis -> axis.positions.length > 0);
  }

  /** An axis without a name is i1, i2 and so on. */
  public String name(int axis) {
    return axes.get(axis).name.isEmpty() ? "i" + (axis + 1) : axes.get(axis).name;
  }

  /**
   * By name, a value for each cell. An axis without positions gives its indices, from 1, unless
   * there are auxiliary coordinates.
   */
  public Map<String, double[]> coordinates() {
    Map<String, double[]> all = new LinkedHashMap<>();
    for (int k = 0; k < axes.size(); k++) {
      Axis axis = axes.get(k);
      if (axis.positions.length > 0 || auxiliary.isEmpty()) {
        all.put(
            name(k),
            broadcast(
                axis.positions.length > 0
                    ? axis.positions
                    : IntStream.rangeClosed(1, axis.length).asDoubleStream().toArray(),
                k));
      }
    }
    all.putAll(auxiliary);
    return all;
  }

  /** −1 if no axis has this name. */
  int indexOf(String name) {
    return IntStream.range(0, axes.size())
        .filter(k -> !name.isEmpty() && key(axes.get(k).name).equals(key(name)))
        .findFirst()
        .orElse(-1);
  }

  /** Values that vary along these axes alone, for each cell. */
  double[] broadcast(double[] values, int... along) {
    int[] strides = Arrays.stream(along).map(this::stride).toArray();
    double[] cells = new double[size()];
    for (int cell = 0; cell < cells.length; cell++) {
      int index = 0;
      for (int j = 0; j < along.length; j++) {
        int length = axes.get(along[j]).length;
        index = index * length + cell / strides[j] % length;
      }
      cells[cell] = values[index];
    }
    return cells;
  }

  private int stride(int axis) {
    return axes.stream().skip(axis + 1L).mapToInt(Axis::length).reduce(1, Math::multiplyExact);
  }

  /**
   * For each cell of the other grid, the index of the same cell in this one, whose axes may be in
   * another order or run the other way.
   *
   * @param source names this grid's file in a refusal
   */
  public int[] cellsOf(Grid other, String source) {
    if (!unit.isEmpty() && !other.unit.isEmpty() && !key(unit).equals(key(other.unit))) {
      throw new BadInputException(
          "%s: is in %s, and the field is in %s; convert it or, if they are the same, spell its units so."
              .formatted(source, unit, other.unit));
    }
    int[] order = other.axes.stream().mapToInt(axis -> indexOf(axis.name)).toArray();
    if (Arrays.stream(order).anyMatch(k -> k < 0)) {
      Arrays.setAll(order, k -> k);
    }
    if (axes.size() != order.length
        || IntStream.range(0, order.length)
            .anyMatch(k -> axes.get(order[k]).length != other.axes.get(k).length)) {
      throw new BadInputException(
          "%s: has the axes %s, and the field has %s; put it on the field's grid."
              .formatted(source, axes, other.axes));
    }
    int[] cells = new int[size()];
    for (int k = 0; k < order.length; k++) {
      double[] along = other.broadcast(indices(axes.get(order[k]), other.axes.get(k), source), k);
      int stride = stride(order[k]);
      Arrays.setAll(cells, cell -> cells[cell] + stride * (int) along[cell]);
    }
    return cells;
  }

  /**
   * For each position of the wanted axis, its index on the own one. Longitudes may differ by 360°.
   */
  private static double[] indices(Axis own, Axis wanted, String source) {
    if (own.positions.length == 0
        || wanted.positions.length == 0
        || Arrays.equals(own.positions, wanted.positions)) {
      return IntStream.range(0, own.length).asDoubleStream().toArray();
    }
    boolean circular = key(own.name).equals("lon");
    NavigableMap<Double, Integer> byPosition = new TreeMap<>();
    for (int i = 0; i < own.length; i++) {
      for (int turns = circular ? -1 : 0; turns <= (circular ? 1 : 0); turns++) {
        byPosition.put(own.positions[i] + 360 * turns, i);
      }
    }
    double[] sorted = Arrays.stream(own.positions).sorted().toArray();
    double slack =
        SAME_POSITION
            * IntStream.range(1, sorted.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .min()
                .orElse(0);
    return Arrays.stream(wanted.positions)
        .map(
            position -> {
              Map.Entry<Double, Integer> found = byPosition.ceilingEntry(position - slack);
              if (found == null || !(found.getKey() <= position + slack)) {
                throw new BadInputException(
                    "%s: its axis %s has no position %s, which the field has; put it on the field's grid."
                        .formatted(source, own.name, position));
              }
              return found.getValue();
            })
        .toArray();
  }

  /** Equal for the usual spellings of one name or unit, such as m/s, m s-1 and m s**-1. */
  private static String key(String text) {
    String bare =
        text.toLowerCase(Locale.ROOT)
            .replaceAll("[_^*.]", "")
            .replaceAll("/ ?([a-z]+)(\\d)", " $1-$2")
            .replaceAll("/ ?([a-z]+)", " $1-1")
            .replace(" ", "");
    return SYNONYMS.getOrDefault(bare, bare);
  }
}
