package dev.sonde.model.space;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The box of inputs, their joint law, and the map between named values and the unit cube. */
public record InputSpace(List<Input> inputs, GaussianCopula copula) {
  public InputSpace {
    inputs = List.copyOf(inputs);
  }

  /** With inputs that are independent. */
  public InputSpace(List<Input> inputs) {
    this(inputs, GaussianCopula.INDEPENDENT);
  }

  public int dimension() {
    return inputs.size();
  }

  public List<String> names() {
    return inputs.stream().map(Input::name).toList();
  }

  public Categories categories() {
    return Categories.of(inputs);
  }

  /** The space of these inputs alone, with the correlations among them. */
  public InputSpace subspace(int[] kept) {
    List<Integer> indices = Arrays.stream(kept).boxed().toList();
    return new InputSpace(
        indices.stream().map(inputs::get).toList(),
        new GaussianCopula(
            copula.pairs().stream()
                .filter(pair -> indices.contains(pair.first()) && indices.contains(pair.second()))
                .map(
                    pair ->
                        new GaussianCopula.RankCorrelation(
                            indices.indexOf(pair.first()),
                            indices.indexOf(pair.second()),
                            pair.value()))
                .toList()));
  }

  /** The indices of the inputs that answers vary: all but a fidelity. */
  public int[] varied() {
    return IntStream.range(0, dimension()).filter(k -> !inputs.get(k).isFidelity()).toArray();
  }

  public Optional<Fidelity> fidelity() {
    return categories().fidelity();
  }

  /** The same values in the same order, each as {@link Input#shown}. */
  public Map<String, Object> shown(Map<String, Double> values) {
    Map<String, Object> shown = new LinkedHashMap<>(values);
    inputs.forEach(
        input ->
            shown.computeIfPresent(input.name(), (name, value) -> input.shown((Double) value)));
    return shown;
  }

  public double[] toUnit(Map<String, Double> values) {
    double[] point = new double[inputs.size()];
    Arrays.setAll(point, k -> inputs.get(k).toUnit(inputs.get(k).valueIn(values)));
    return point;
  }

  /** Values by name, in the inputs' order. */
  public Map<String, Double> fromUnit(double[] point) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int k = 0; k < point.length; k++) {
      values.put(inputs.get(k).name(), inputs.get(k).fromUnit(point[k]));
    }
    return values;
  }

  /** Carries points that are uniform in the cube to points that follow the inputs' joint law. */
  public double[][] distribute(double[][] uniform) {
    return quantiles(copula.correlate(uniform));
  }

  /** The same for a Latin hypercube, whose strata it keeps. */
  public double[][] distributeDesign(double[][] hypercube) {
    return quantiles(copula.reorder(hypercube));
  }

  /** Takes each coordinate for a probability under its input's own law, with no correlations. */
  public double[][] quantiles(double[][] probabilities) {
    return map(probabilities, Input::unitQuantile);
  }

  /** With every input at the nearest value that it can take. */
  public double[][] snapped(double[]... points) {
    return isContinuous() ? points : map(points, Input::snap);
  }

  /** Carries points that are uniform in the cube to points that are uniform over the levels. */
  public double[][] levelled(double[][] uniform) {
    return isContinuous() ? uniform : map(uniform, Input::level);
  }

  /** How many points there are; infinite unless every input has levels. */
  public double size() {
    return inputs.stream()
        .mapToDouble(
            input ->
                input
                    .levels()
                    .map(levels -> (double) levels.count())
                    .orElse(Double.POSITIVE_INFINITY))
        .reduce(1, (a, b) -> a * b);
  }

  /** One of those, counting from 0. */
  public double[] point(long index) {
    double[] point = new double[dimension()];
    long rest = index;
    for (int k = 0; k < point.length; k++) {
      Levels levels = inputs.get(k).levels().orElseThrow();
      point[k] = inputs.get(k).toUnit(levels.value(rest % levels.count()));
      rest /= levels.count();
    }
    return point;
  }

  private boolean isContinuous() {
    return inputs.stream().allMatch(input -> input.levels().isEmpty());
  }

  private interface Move {
    double of(Input input, double coordinate);
  }

  private double[][] map(double[][] points, Move move) {
    double[][] moved = new double[points.length][dimension()];
    for (int i = 0; i < points.length; i++) {
      for (int k = 0; k < inputs.size(); k++) {
        moved[i][k] = move.of(inputs.get(k), points[i][k]);
      }
    }
    return moved;
  }
}
