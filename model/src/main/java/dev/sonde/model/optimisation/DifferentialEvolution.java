package dev.sonde.model.optimisation;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Lowers a score over the unit cube by differential evolution, which needs no gradient and follows
 * a narrow valley.
 */
public record DifferentialEvolution(Function<double[][], double[]> score) {
  public static final int POPULATION = 40;
  private static final int GENERATIONS = 80;

  public record Minimum(double[] point, double score) {}

  /** The best that it finds from these starts. It stops at a score that is low {@code enough}. */
  public Minimum from(double[][] starts, double enough, UniformRandomProvider rng) {
    double[][] points = starts.clone();
    double[] scores = score.apply(points);
    for (int generation = 0;
        generation < GENERATIONS && scores[best(scores)] > enough;
        generation++) {
      double[] leader = points[best(scores)];
      double[][] tried =
          Arrays.stream(points)
              .map(point -> step(point, leader, points, rng))
              .toArray(double[][]::new);
      double[] values = score.apply(tried);
      for (int i = 0; i < points.length; i++) {
        if (values[i] <= scores[i]) {
          points[i] = tried[i];
          scores[i] = values[i];
        }
      }
    }
    return new Minimum(points[best(scores)], scores[best(scores)]);
  }

  /** The points with the least scores, as many as make a population. */
  public static double[][] fittest(double[][] points, double[] scores) {
    return Points.pick(points, order(scores).limit(POPULATION).toArray());
  }

  private static int best(double[] scores) {
    return order(scores).findFirst().orElseThrow();
  }

  private static IntStream order(double[] scores) {
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> scores[i]))
        .mapToInt(i -> i);
  }

  private static double[] step(
      double[] point, double[] leader, double[][] others, UniformRandomProvider rng) {
    double[] a = others[rng.nextInt(others.length)];
    double[] b = others[rng.nextInt(others.length)];
    double stride = rng.nextDouble(0.4, 0.9);
    double[] next = new double[point.length];
    Arrays.setAll(
        next,
        k -> Math.max(0, Math.min(1, point[k] + stride * (leader[k] - point[k] + a[k] - b[k]))));
    return next;
  }
}
