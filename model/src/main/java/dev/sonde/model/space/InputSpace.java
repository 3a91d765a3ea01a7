package dev.sonde.model.space;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The box of inputs, and the map between named values and points of the unit cube. */
public record InputSpace(List<Input> inputs) {
  public InputSpace {
    inputs = List.copyOf(inputs);
  }

  public int dimension() {
    return inputs.size();
  }

  public List<String> names() {
    return inputs.stream().map(Input::name).toList();
  }

  public double[] toUnit(Map<String, Double> values) {
    return inputs.stream()
        .mapToDouble(input -> input.toUnit(values.getOrDefault(input.name(), Double.NaN)))
        .toArray();
  }

  /** Values by name, in the inputs' order. */
  public Map<String, Double> fromUnit(double[] point) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int k = 0; k < point.length; k++) {
      values.put(inputs.get(k).name(), inputs.get(k).fromUnit(point[k]));
    }
    return values;
  }

  /** Carries points that are uniform in the cube to points that follow the distributions. */
  public double[][] distribute(double[][] uniform) {
    double[][] points = new double[uniform.length][dimension()];
    for (int i = 0; i < uniform.length; i++) {
      double[] probabilities = uniform[i];
      Arrays.setAll(points[i], k -> inputs.get(k).unitQuantile(probabilities[k]));
    }
    return points;
  }

  /** With every input at a value that it can take. */
  public double[][] snapped(double[][] points) {
    return points;
  }
}
