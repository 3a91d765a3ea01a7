package dev.sonde.goals.match.criteria;

import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.RepeatCandidates;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The point of the NROY sample that is farthest from the runs in that space, as in a classic wave.
 * If the space is empty, it is chosen from the least implausible points.
 */
public record NroyFilling() implements Criterion {
  @Override
  public String name() {
    return "space-filling";
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    double[][] visited = context.visitedPlaces();
    return context
        .snapshot()
        .answer()
        .map(answer -> ((MatchAnswer) answer).anchors())
        .flatMap(
            points ->
                farthest(
                        points,
                        context.successProbabilities(points),
                        visited,
                        context.space().categories())
                    .or(() -> repeatAmong(points, context)))
        .orElseGet(() -> new SpaceFilling().propose(context, rng));
  }

  /** Where the inputs have levels, every point of the space may have been run. */
  private static Optional<double[]> repeatAmong(double[][] points, AcquisitionContext context) {
    return context.stochastic()
        ? new RepeatCandidates(context).leastRepeated(points)
        : Optional.empty();
  }

  private static Optional<double[]> farthest(
      double[][] points, double[] chances, double[][] visited, Categories categories) {
    double[] clearance = new double[points.length];

    Arrays.setAll(clearance, i -> categories.gap(points[i], visited) * chances[i]);
    return IntStream.range(0, points.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> clearance[i]))
        .map(i -> points[i])
        .filter(point -> Points.isNew(point, visited));
  }
}
