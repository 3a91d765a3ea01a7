package dev.sonde.model.emulator;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One output's values at points of the unit cube. There is at least one run. */
public record TrainingSet(double[][] points, double[] values) {
  public TrainingSet {
    if (points.length == 0 || points.length != values.length) {
      throw new IllegalArgumentException(
          "%d points have %d values".formatted(points.length, values.length));
    }
  }

  public int size() {
    return values.length;
  }

  public int dimension() {
    return points[0].length;
  }

  public boolean isConstant() {
    return Arrays.stream(values).allMatch(value -> value == values[0]);
  }

  /**
   * Whether the other's runs are the first of these, with the same values and in the same order.
   */
  public boolean startsWith(TrainingSet other) {
    int n = other.size();
    return n <= size()
        && Arrays.equals(values, 0, n, other.values, 0, n)
        && IntStream.range(0, n).allMatch(i -> Arrays.equals(points[i], other.points[i]));
  }

  public TrainingSet with(double[] point, double value) {
    double[] grown = Arrays.copyOf(values, size() + 1);
    grown[size()] = value;
    return new TrainingSet(Points.join(points, point), grown);
  }

  public TrainingSet subset(int[] runs) {
    return new TrainingSet(
        Points.pick(points, runs), Arrays.stream(runs).mapToDouble(i -> values[i]).toArray());
  }
}
