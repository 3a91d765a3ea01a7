package dev.sonde.goals.invert.problem;

import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Draws of the unobserved inputs in a new case: from N(m, C), for draws of m and C, in the box. */
public final class PosteriorPredictive {
  private static final int MOST_TRIES = 200;

  private PosteriorPredictive() {}

  /** In the inputs' own units. */
  public static double[][] values(
      InversionProblem problem, double[][][] draws, int count, UniformRandomProvider rng) {
    double[][] positions = positions(laws(problem, draws, count), rng);
    for (double[] x : positions) {
      Arrays.setAll(x, k -> problem.value(k, x[k]));
    }
    return positions;
  }

  public static List<DrawSummary> estimates(
      InversionProblem problem, double[][][] draws, UniformRandomProvider rng) {
    double[][] values = values(problem, draws, 4000, rng);
    return IntStream.range(0, problem.dimension())
        .mapToObj(
            k ->
                DrawSummary.of(
                    problem.input(k).name(),
                    Arrays.stream(values).mapToDouble(x -> x[k]).toArray()))
        .toList();
  }

  /** This many of the draws, evenly spaced over all chains. */
  public static List<MultivariateNormal> laws(
      InversionProblem problem, double[][][] draws, int count) {
    long length = draws[0].length;
    return IntStream.range(0, count)
        .mapToObj(i -> problem.law(draws[i % draws.length][(int) (i * length / count)]))
        .toList();
  }

  /** One for each law. A law with next to no mass in the box gives a point on its face. */
  public static double[][] positions(List<MultivariateNormal> laws, UniformRandomProvider rng) {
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
