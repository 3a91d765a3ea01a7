package dev.sonde.model.space;

import dev.sonde.model.linalg.Ranking;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.random.SobolSequenceGenerator;

/** Geometry of the unit cube. A set of points is an array with a row per point. */
public final class Points {
  /** Points that are closer than this are the same. */
  public static final double SAME = 1e-6;

  private Points() {}

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += (a[k] - b[k]) * (a[k] - b[k]);
    }
    return sum;
  }

  /** The distance to the nearest of the others; infinite if there are none. */
  public static double gap(double[] point, double[][] others) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] other : others) {
      least = Math.min(least, squaredDistance(point, other));
    }
    return Math.sqrt(least);
  }

  /** How many different values one input has at these points, counted up to {@code most}. */
  public static int levels(double[][] points, int input, int most) {
    return (int)
        Arrays.stream(points).mapToDouble(point -> point[input]).distinct().limit(most).count();
  }

  /** At most so many of the indices below {@code size}, in order, and evenly spread. */
  public static int[] scattered(int size, int most) {
    return Arrays.stream(goldenOrder(size)).limit(most).sorted().toArray();
  }

  /**
   * The indices below {@code size}, so that any first few are spread out. It goes by the golden
   * ratio, since even steps may meet only some levels of a grid.
   */
  public static int[] goldenOrder(int size) {
    return Ranking.ascending(
        IntStream.range(0, size).mapToDouble(i -> i * (Math.sqrt(5) - 1) / 2 % 1).toArray());
  }

  /**
   * The indices of the points in a scrambled order that depends on nothing but their coordinates.
   * So the first few are a random sample, whatever order the points came in.
   */
  public static int[] scrambled(double[][] points) {
    long[] keyed = new long[points.length];
    for (int i = 0; i < points.length; i++) {
      long hash = 0;
      for (double coordinate : points[i]) {
        hash = (hash ^ Math.round(coordinate / SAME)) * 0x9E3779B97F4A7C15L + 1;
        hash ^= hash >>> 29;
      }
      keyed[i] = (hash * 0x9E3779B97F4A7C15L & -(1L << 24)) | i;
    }
    return Arrays.stream(keyed).sorted().mapToInt(key -> (int) (key & ((1 << 24) - 1))).toArray();
  }

  /**
   * The indices of at most so many different points: the one nearest the cube's centre, then each
   * time the one farthest from those before. So any first few are spread out.
   */
  public static int[] farthestFirst(double[][] points, int most) {
    double[] centre = new double[points[0].length];
    Arrays.fill(centre, 0.5);
    double[] gaps = new double[points.length];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    IntStream.Builder order = IntStream.builder();
    for (int next = nearest(centre, points), count = 0; count < most && gaps[next] > 0; count++) {
      order.add(next);
      double[] taken = points[next];
      for (int i = 0; i < points.length; i++) {
        gaps[i] = Math.min(gaps[i], squaredDistance(points[i], taken));
      }
      for (int i = 0; i < points.length; i++) {
        next = gaps[i] > gaps[next] ? i : next;
      }
    }
    return order.build().toArray();
  }

  /** The index of the nearest of the others. */
  public static int nearest(double[] point, double[][] others) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < others.length; i++) {
      double distance = squaredDistance(point, others[i]);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    return nearest;
  }

  public static boolean isNew(double[] point, double[][] visited) {
    for (double[] other : visited) {
      if (Math.abs(point[0] - other[0]) <= SAME && squaredDistance(point, other) <= SAME * SAME) {
        return false;
      }
    }
    return true;
  }

  public static boolean inCube(double[] point) {
    return nearCube(point, 0);
  }

  /** Whether it is in the cube, widened by this margin. False for NaN. */
  public static boolean nearCube(double[] point, double margin) {
    for (double coordinate : point) {
      if (!(coordinate >= -margin && coordinate <= 1 + margin)) {
        return false;
      }
    }
    return true;
  }

  public static double[][] join(double[][] first, double[]... second) {
    double[][] all = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, all, first.length, second.length);
    return all;
  }

  public static double[][] pick(double[][] points, int[] rows) {
    return Arrays.stream(rows).mapToObj(i -> points[i]).toArray(double[][]::new);
  }

  /** At most so many, at even steps from the first. */
  public static double[][] thinned(double[][] points, int most) {
    int count = Math.min(most, points.length);
    return pick(
        points,
        IntStream.range(0, count).map(i -> (int) ((long) i * points.length / count)).toArray());
  }

  /** Sobol points under a random digital shift, which keeps them as evenly spread. */
  public static double[][] sobol(int count, int dimension, UniformRandomProvider rng) {
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimension);
    long[] shifts = rng.longs(dimension, 0, 1L << 52).toArray();
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] point = sequence.nextVector();
      Arrays.setAll(point, k -> ((long) (point[k] * 0x1p52) ^ shifts[k]) * 0x1p-52);
      points[i] = point;
    }
    return points;
  }
}
