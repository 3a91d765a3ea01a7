package dev.sonde.model.space;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nearest of many points, by Euclidean distance (Friedman, Bentley and Finkel, 1977).
 * Immutable.
 */
public final class KdTree {
  private static final int LEAF = 32;

  /** The points from {@code from} up to {@code to}, in the tree's order. A leaf has no halves. */
  private record Node(
      int from, int to, int axis, double cut, @Nullable Node below, @Nullable Node above) {}

  private final int dimension;
  private final int[] order;
  private final double[] coordinates;
  private final Node root;

  public KdTree(double[][] points) {
    dimension = points[0].length;
    order = IntStream.range(0, points.length).toArray();
    root = split(points, order, 0, points.length);
    coordinates = new double[points.length * dimension];
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(points[order[i]], 0, coordinates, i * dimension, dimension);
    }
  }

  /** At the mean of the axis that the points spread along most. */
  private static Node split(double[][] points, int[] order, int from, int to) {
    int dimension = points[0].length;
    double[] first = points[order[from]];
    double[] sums = new double[dimension];
    double[] squares = new double[dimension];
    for (int i = from; i < to; i++) {
      for (int k = 0; k < dimension; k++) {
        double offset = points[order[i]][k] - first[k];
        sums[k] += offset;
        squares[k] += offset * offset;
      }
    }
    int axis = 0;
    for (int k = 0; k < dimension; k++) {
      squares[k] -= sums[k] * sums[k] / (to - from);
      axis = squares[k] > squares[axis] ? k : axis;
    }
    double cut = first[axis] + sums[axis] / (to - from);
    int middle = from;
    for (int i = from; i < to; i++) {
      int index = order[i];
      if (points[index][axis] < cut) {
        order[i] = order[middle];
        order[middle++] = index;
      }
    }
    return to - from <= LEAF || middle == from || middle == to
        ? new Node(from, to, axis, cut, null, null)
        : new Node(
            from,
            to,
            axis,
            cut,
            split(points, order, from, middle),
            split(points, order, middle, to));
  }

  /** Offers the nearest points, by their indices, and some others. */
  public void search(double[] point, NearestPoints nearest) {
    search(root, point, new double[dimension], 0, nearest);
  }

  /**
   * {@code offsets} are from the point to the node's box along each axis, and {@code square} their
   * sum of squares.
   */
  private void search(
      Node node, double[] point, double[] offsets, double square, NearestPoints nearest) {
    if (node.below == null || node.above == null) {
      for (int i = node.from; i < node.to; i++) {
        double sum = 0;
        for (int k = 0; k < dimension; k++) {
          double offset = coordinates[i * dimension + k] - point[k];
          sum += offset * offset;
        }
        nearest.offer(order[i], sum);
      }
      return;
    }
    double offset = point[node.axis] - node.cut;
    search(offset < 0 ? node.below : node.above, point, offsets, square, nearest);
    double before = offsets[node.axis];
    double beyond = square - before * before + offset * offset;
    if (beyond < nearest.reach()) {
      offsets[node.axis] = offset;
      search(offset < 0 ? node.above : node.below, point, offsets, beyond, nearest);
      offsets[node.axis] = before;
    }
  }
}
