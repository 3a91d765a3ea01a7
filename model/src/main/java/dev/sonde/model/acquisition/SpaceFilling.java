package dev.sonde.model.acquisition;

import dev.sonde.model.space.Categories;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The point farthest from all the others, and not too near the faces of the box. */
public final class SpaceFilling implements Criterion {
  private static final int CANDIDATES = 512;

  @Override
  public String name() {
    return "space-filling";
  }

  @Override
  public boolean needsEmulators() {
    return false;
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Categories categories = context.space().categories();
    double[][] visited = context.visitedPlaces();
    AcquisitionOptimiser search =
        new AcquisitionOptimiser(
            context,
            points ->
                Arrays.stream(points)
                    .mapToDouble(
                        point -> Math.min(categories.gap(point, visited), room(point, categories)))
                    .toArray());
    return search.around(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    InputSpace space = context.space();
    Categories categories = space.categories();
    double[][] spread =
        space.snapped(AcquisitionOptimiser.spread(context, 2 * GreedyBatch.candidates(count), rng));
    double[][] candidates =
        space.fidelity().map(levels -> levels.at(levels.top(), spread)).orElse(spread);
    double[] rooms =
        Arrays.stream(candidates)
            .mapToDouble(point -> Math.max(Points.SAME, room(point, categories)))
            .toArray();
    double[] chances = context.successProbabilities(candidates);
    Arrays.setAll(chances, c -> Math.pow(chances[c], AcquisitionOptimiser.SUCCESS_EXPONENT));
    return List.of(
        Points.pick(
            candidates,
            FarthestPoints.of(
                candidates,
                context.visitedPlaces(),
                categories::gap,
                (c, gap) -> chances[c] * Math.min(gap, rooms[c]),
                count)));
  }

  /**
   * The most that a gap counts for. Distance alone would put every run on a face, once there are
   * more than a few inputs.
   */
  private static double room(double[] point, Categories categories) {
    double toFace =
        IntStream.range(0, point.length)
            .mapToDouble(k -> categories.has(k) ? 0.5 : Math.min(point[k], 1 - point[k]))
            .min()
            .orElseThrow();
    return 2 * Math.sqrt(2 * point.length) * toFace;
  }
}
