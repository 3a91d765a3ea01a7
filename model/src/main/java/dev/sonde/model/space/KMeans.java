package dev.sonde.model.space;

import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/** Lloyd's clustering, from the best of a few random starts. */
public final class KMeans {
  private static final int STARTS = 5;
  private static final int ROUNDS = 15;

  private KMeans() {}

  /** The indices of each cluster's points, in ascending order. A cluster may be empty. */
  public static List<int[]> of(double[][] points, int count, UniformRandomProvider rng) {
    double[][] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (int start = 0; start < STARTS; start++) {
      double[][] centres =
          Points.pick(points, new PermutationSampler(rng, points.length, count).sample());
      for (int round = 0; round < ROUNDS; round++) {
        List<int[]> clusters = clusters(points, centres);
        Arrays.setAll(
            centres,
            k ->
                clusters.get(k).length == 0
                    ? centres[k]
                    : centre(Points.pick(points, clusters.get(k))));
      }
      double squares =
          Arrays.stream(points).mapToDouble(point -> Math.pow(Points.gap(point, centres), 2)).sum();
      if (start == 0 || squares < least) {
        least = squares;
        best = centres;
      }
    }
    return clusters(points, best);
  }

  private static List<int[]> clusters(double[][] points, double[][] centres) {
    int[] nearest =
        Arrays.stream(points).mapToInt(point -> Points.nearest(point, centres)).toArray();
    return IntStream.range(0, centres.length)
        .mapToObj(k -> IntStream.range(0, points.length).filter(i -> nearest[i] == k).toArray())
        .toList();
  }

  public static double[] centre(double[][] points) {
    double[] shares = new double[points.length];
    Arrays.fill(shares, 1.0 / points.length);
    return Vectors.plusRows(new double[points[0].length], points, shares);
  }
}
