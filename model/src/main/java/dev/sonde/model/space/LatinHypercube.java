package dev.sonde.model.space;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Maximin Latin hypercubes after Morris and Mitchell (1995): simulated annealing on Σ dᵢⱼ⁻ᵖ over
 * the pairs of points, by swapping one coordinate of two of them. A swap is scored in O(nd).
 */
public final class LatinHypercube {
  /** Bounds the search, in coordinates read, so that thousands of runs start within a second. */
  private static final long WORK = 200_000_000;

  private LatinHypercube() {}

  /** Points at the centres of their cells in the unit cube. */
  public static double[][] maximin(int count, int dimension, UniformRandomProvider rng) {
    double[][] points = new double[count][dimension];
    for (int k = 0; k < dimension; k++) {
      int[] cells = PermutationSampler.natural(count);
      PermutationSampler.shuffle(rng, cells);
      for (int i = 0; i < count; i++) {
        points[i][k] = (cells[i] + 0.5) / count;
      }
    }
    if (count > 2 && dimension > 1) {
      anneal(points, rng);
    }
    return points;
  }

  private static void anneal(double[][] points, UniformRandomProvider rng) {
    int n = points.length;
    int dimension = points[0].length;
    long swaps = Math.min(300L * n * dimension, WORK / (4L * n * dimension));
    for (long swap = 0; swap < swaps; swap++) {
      // On the log of the two points' own energy, which has no scale to tune to.
      double temperature = 0.3 * Math.pow(1e-3, (double) swap / swaps);
      int a = rng.nextInt(n);
      int b = (a + 1 + rng.nextInt(n - 1)) % n;
      int k = rng.nextInt(dimension);
      double before = energy(points, a) + energy(points, b);
      exchange(points, a, b, k);
      double after = energy(points, a) + energy(points, b);
      if (Math.log(after / before) > -temperature * Math.log(rng.nextDouble())) {
        exchange(points, a, b, k);
      }
    }
  }

  /** Σⱼ dᵢⱼ⁻¹⁶. */
  private static double energy(double[][] points, int i) {
    double sum = 0;
    for (int j = 0; j < points.length; j++) {
      if (j != i) {
        double term = 1 / Points.squaredDistance(points[i], points[j]);
        term *= term;
        term *= term;
        sum += term * term;
      }
    }
    return sum;
  }

  private static void exchange(double[][] points, int a, int b, int k) {
    double kept = points[a][k];
    points[a][k] = points[b][k];
    points[b][k] = kept;
  }
}
