package dev.sonde.goals.optimise.answer;

import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Many points along the front of the emulators' means. A front is a continuum, so a few points miss
 * much of the hypervolume between the runs.
 */
record EmulatedFront(OptimisationProblem problem, List<Emulator> emulators) {
  private static final int GENERATIONS = 16;
  private static final int CHILDREN = 256;
  private static final int MOST_POINTS = 600;

  /** A child is moved by an sd that is log-uniform between these. */
  private static final double LEAST_MOVE = 3e-4;

  private static final double GREATEST_MOVE = 0.1;

  /**
   * The losses along it. Children lie on the line through two points that are near on the front.
   */
  double[][] from(double[][] starts, UniformRandomProvider rng) {
    double[][] points = starts;
    double[][] values = means(starts);
    for (int generation = 0; ; generation++) {
      double[][] all = values;
      int[] feasible = IntStream.range(0, all.length).filter(i -> problem.admits(all[i])).toArray();
      int[] front = ParetoFront.indices(losses(Points.pick(all, feasible)));
      int[] kept =
          Arrays.stream(Points.scattered(front.length, MOST_POINTS))
              .map(i -> feasible[front[i]])
              .toArray();
      points = Points.pick(points, kept);
      values = Points.pick(values, kept);
      if (kept.length == 0 || generation == GENERATIONS) {
        return losses(values);
      }
      double[][] children = children(points, rng);
      points = Points.join(points, children);
      values = Points.join(values, means(children));
    }
  }

  /** Those of the points that the means find feasible. */
  double[][] lossesAt(double[][] points) {
    return losses(Arrays.stream(means(points)).filter(problem::admits).toArray(double[][]::new));
  }

  private double[][] children(double[][] parents, UniformRandomProvider rng) {
    double[][] children = new double[CHILDREN][];
    for (int c = 0; c < CHILDREN; c++) {
      int first = rng.nextInt(parents.length);
      double[] other = parents[Math.min(parents.length - 1, first + 1 + rng.nextInt(3))];
      double[] between =
          Vectors.plus(
              parents[first], rng.nextDouble(-0.5, 1.5), Vectors.minus(other, parents[first]));
      double sd = LEAST_MOVE * Math.pow(GREATEST_MOVE / LEAST_MOVE, rng.nextDouble());
      children[c] =
          Arrays.stream(Vectors.plus(between, sd, Vectors.normal(between.length, rng)))
              .map(u -> Math.max(0, Math.min(1, u)))
              .toArray();
    }
    InputSpace space = problem.space();
    return space.snapped(space.fidelity().map(own -> own.at(own.top(), children)).orElse(children));
  }

  private double[][] means(double[][] points) {
    List<double[]> byOutput =
        emulators.stream().map(own -> PredictiveMoments.of(own, points).means()).toList();
    return IntStream.range(0, points.length)
        .mapToObj(i -> byOutput.stream().mapToDouble(own -> own[i]).toArray())
        .toArray(double[][]::new);
  }

  private double[][] losses(double[][] values) {
    return Arrays.stream(values).map(problem::losses).toArray(double[][]::new);
  }
}
