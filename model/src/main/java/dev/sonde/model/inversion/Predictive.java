package dev.sonde.model.inversion;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Draws of the unobserved inputs in a new case: from N(m, C), for draws of m and C, in the box. */
public final class Predictive {
  private static final int MOST_TRIES = 200;

  private Predictive() {}

  /** In the inputs' own units. */
  public static double[][] values(
      Inversion problem, double[][][] draws, int count, UniformRandomProvider rng) {
    double[][] positions = positions(laws(problem, draws, count), rng);
    for (double[] x : positions) {
      Arrays.setAll(x, k -> problem.value(k, x[k]));
    }
    return positions;
  }

  static List<Estimate> estimates(
      Inversion problem, double[][][] draws, UniformRandomProvider rng) {
    double[][] values = values(problem, draws, 4000, rng);
    return IntStream.range(0, problem.dimension())
        .mapToObj(
            k ->
                Estimate.of(
                    problem.input(k).name(),
                    Arrays.stream(values).mapToDouble(x -> x[k]).toArray()))
        .toList();
  }

  /** This many of the draws, evenly spaced over all chains. */
  static List<Gaussian> laws(Inversion problem, double[][][] draws, int count) {
    long length = draws[0].length;
    return IntStream.range(0, count)
        .mapToObj(i -> problem.law(draws[i % draws.length][(int) (i * length / count)]))
        .toList();
  }

  /** One for each law. A law with next to no mass in the box gives a point on its face. */
  static double[][] positions(List<Gaussian> laws, UniformRandomProvider rng) {
    double[][] positions = new double[laws.size()][];
    for (int i = 0; i < positions.length; i++) {
      double[] x = laws.get(i).draw(rng);
      for (int tries = 1; tries < MOST_TRIES && !Points.inCube(x); tries++) {
        x = laws.get(i).draw(rng);
      }
      positions[i] = Arrays.stream(x).map(share -> Math.max(0, Math.min(1, share))).toArray();
    }
    return positions;
  }
}
