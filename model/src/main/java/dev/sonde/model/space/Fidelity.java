package dev.sonde.model.space;

import java.util.Arrays;
import java.util.List;

/**
 * The input whose levels are versions of the simulator, such as meshes. The last, the top level, is
 * the truth.
 *
 * @param input its index
 * @param costs of a run at each level; none if they are to be measured
 */
public record Fidelity(int input, int levels, List<Double> costs) {
  /** Each level has a process of its own, with its own length scales. */
  public static final int MOST_LEVELS = 5;

  /**
   * The runs that the top level needs, to show whether the others help. The dimension counts the
   * fidelity.
   */
  public static int runsToJudge(int dimension) {
    return dimension + 3;
  }

  public int top() {
    return levels - 1;
  }

  public int levelOf(double[] point) {
    return Category.indexAt(point[input], levels);
  }

  public boolean isTop(double[] point) {
    return levelOf(point) == top();
  }

  /** The same point at another level. */
  public double[] at(int level, double[] point) {
    double[] moved = point.clone();
    moved[input] = Category.centre(level, levels);
    return moved;
  }

  public double[][] at(int level, double[][] points) {
    return Arrays.stream(points).map(point -> at(level, point)).toArray(double[][]::new);
  }

  /** How many of the points are at each level. */
  public int[] counts(double[][] points) {
    int[] counts = new int[levels];
    Arrays.stream(points).forEach(point -> counts[levelOf(point)]++);
    return counts;
  }
}
