package dev.sonde.goals.match.nroy;

import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.optimisation.DifferentialEvolution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Seeks the points of the NROY space that reach farthest along each input. The space often ends in
 * a tip of next to no volume, where a uniform sample has no point.
 */
record NroyExtent(MatchProblem problem, Implausibility implausibility) {
  /** As a share of what the sample spans. */
  private static final double PRECISION = 0.002;

  /** The sample must lie in the space, and is in the coordinates in which it is uniform. */
  List<double[]> from(double[][] sample, Seed seed, Parallel parallel) {
    return parallel.map(
        sample.length == 0 ? 0 : 2 * problem.space().dimension(),
        i -> farthest(sample, i / 2, i % 2, seed.branch(i).rng()));
  }

  /** Bisects between the sample and the face of the cube at which the input is 0 or 1. */
  private double[] farthest(double[][] sample, int input, int face, UniformRandomProvider rng) {
    double[] gaps =
        Arrays.stream(sample).mapToDouble(point -> Math.abs(point[input] - face)).toArray();
    double[][] starts = DifferentialEvolution.fittest(sample, gaps);
    double spanned = Arrays.stream(gaps).max().orElseThrow() - Math.abs(starts[0][input] - face);
    double precision = Math.max(1e-9, PRECISION * spanned);
    double beyond = face;
    double tried = face;
    do {
      Optional<double[]> left = leftAt(input, tried, starts, rng);
      if (left.isPresent()) {
        starts[0] = left.get();
      } else {
        beyond = tried;
      }
      tried = (starts[0][input] + beyond) / 2;
    } while (Math.abs(starts[0][input] - beyond) > precision);
    return problem.space().levelled(starts)[0];
  }

  /** A point that is not ruled out, with the input held at this value. */
  private Optional<double[]> leftAt(
      int input, double value, double[][] starts, UniformRandomProvider rng) {
    // Differential evolution never moves a coordinate that all its points share.
    double[][] held = Arrays.stream(starts).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(held).forEach(point -> point[input] = value);
    return Optional.of(
            new DifferentialEvolution(
                    points -> implausibility.at(problem.space().levelled(points), Parallel.SERIAL))
                .from(held, problem.cutoff(), rng))
        .filter(least -> !implausibility.rulesOut(least.score()))
        .map(DifferentialEvolution.Minimum::point);
  }
}
