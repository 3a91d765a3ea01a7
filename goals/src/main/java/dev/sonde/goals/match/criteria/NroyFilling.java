package dev.sonde.goals.match.criteria;

import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The point of the NROY sample that is farthest from the runs in that space, as a classic wave has
 * it. Where nothing is left, it is of the least implausible points.
 */
public record NroyFilling() implements Criterion {
  @Override
  public String name() {
    return "space-filling";
  }

  @Override
  public double[] propose(AcquisitionContext situation, UniformRandomProvider rng) {
    double[][] visited = situation.visited();
    return situation
        .snapshot()
        .answer()
        .map(answer -> ((MatchAnswer) answer).anchors())
        .flatMap(points -> farthest(points, situation.chances(points), visited))
        .orElseGet(() -> new SpaceFilling().propose(situation, rng));
  }

  private static Optional<double[]> farthest(
      double[][] points, double[] chances, double[][] visited) {
    double[] room = new double[points.length];
    Arrays.setAll(room, i -> Points.gap(points[i], visited) * chances[i]);
    return IntStream.range(0, points.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> room[i]))
        .map(i -> points[i])
        .filter(point -> Points.isNew(point, visited));
  }
}
