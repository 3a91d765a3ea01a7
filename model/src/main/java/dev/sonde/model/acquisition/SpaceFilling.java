package dev.sonde.model.acquisition;

import dev.sonde.model.space.Categories;
import java.util.Arrays;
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
                    .mapToDouble(point -> clearance(point, visited, categories))
                    .toArray());
    return search.around(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  /** Distance alone would put every run on a face, once there are more than a few inputs. */
  private static double clearance(double[] point, double[][] visited, Categories categories) {
    double toFace =
        IntStream.range(0, point.length)
            .mapToDouble(k -> categories.has(k) ? 0.5 : Math.min(point[k], 1 - point[k]))
            .min()
            .orElseThrow();
    return Math.min(categories.gap(point, visited), 2 * Math.sqrt(2 * point.length) * toFace);
  }
}
