package dev.sonde.goals.match.criteria;

import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.FarthestPoints;
import dev.sonde.model.acquisition.RepeatCandidates;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.Optional;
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
    return anchors(context)
        .flatMap(
            points ->
                farthest(points, context, 1).stream()
                    .findFirst()
                    .or(() -> repeatAmong(points, context)))
        .orElseGet(() -> new SpaceFilling().propose(context, rng));
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    return anchors(context)
        .map(points -> farthest(points, context, count))
        .filter(batch -> !batch.isEmpty() || context.stochastic())
        .orElseGet(() -> new SpaceFilling().proposeBatch(context, count, rng));
  }

  private static Optional<double[][]> anchors(AcquisitionContext context) {
    return context.snapshot().answer().map(answer -> ((MatchAnswer) answer).anchors());
  }

  /** Where the inputs have levels, every point of the space may have been run. */
  private static Optional<double[]> repeatAmong(double[][] points, AcquisitionContext context) {
    return context.stochastic()
        ? new RepeatCandidates(context).leastRepeated(points)
        : Optional.empty();
  }

  private static List<double[]> farthest(double[][] points, AcquisitionContext context, int count) {
    double[] chances = context.successProbabilities(points);
    return List.of(
        Points.pick(
            points,
            FarthestPoints.of(
                points,
                context.visitedPlaces(),
                context.space().categories()::gap,
                (c, gap) -> gap * chances[c],
                count)));
  }
}
