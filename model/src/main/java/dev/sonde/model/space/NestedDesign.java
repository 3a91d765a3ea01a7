package dev.sonde.model.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The opening design of a study with a fidelity. A few points are run at every level, which shows
 * how the levels differ; lower levels have more points.
 */
public record NestedDesign(Fidelity fidelity, int dimension) {
  /** The shares of a limited cost that the design may take: in all, and below the top level. */
  private static final double MOST_COST = 0.5;

  private static final double MOST_LOWER_COST = 0.05;

  /** How many of so many runs are at each level. Each lower level has twice as many as the next. */
  int[] counts(int size) {
    int[] counts = new int[fidelity.levels()];
    int top = fidelity.top();
    counts[top] = Math.min(size, Math.max(2, Math.min(dimension + 1, size / (1 << top) / 2)));
    int left = size - counts[top];
    for (int level = top - 1; level >= 0; level--) {
      counts[level] = left / ((2 << level) - 1);
      left -= counts[level];
    }
    return counts;
  }

  /** The greatest size up to {@code wanted} that leaves most of this cost for the criterion. */
  public int affordable(int wanted, double cost) {
    int size = wanted;
    while (!fidelity.costs().isEmpty()
        && size > 3 * fidelity.levels()
        && !fits(counts(size), cost)) {
      size--;
    }
    return size;
  }

  private boolean fits(int[] counts, double cost) {
    int top = fidelity.top();
    double lower =
        IntStream.range(0, top)
            .mapToDouble(level -> counts[level] * fidelity.costs().get(level))
            .sum();
    return lower <= MOST_LOWER_COST * cost
        && lower + counts[top] * fidelity.costs().get(top) <= MOST_COST * cost;
  }

  /** The top level's runs come first, since they take longest. */
  public double[][] points(int size, InputSpace space, UniformRandomProvider rng) {
    int[] counts = counts(size);
    double[][] hypercube =
        LatinHypercube.maximin(Arrays.stream(counts).max().orElseThrow(), dimension, rng);
    double[][] places = space.distributeDesign(hypercube);
    int[] order = Points.farthestFirst(fidelity.at(0, hypercube), hypercube.length);
    double[][] points = new double[0][];
    for (int level = fidelity.top(); level >= 0; level--) {
      points =
          Points.join(
              points, fidelity.at(level, Points.pick(places, Arrays.copyOf(order, counts[level]))));
    }
    return points;
  }
}
