package dev.sonde.engine.design;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.space.NestedDesign;
import dev.sonde.model.space.Points;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How far a study has come with the Latin hypercube that opens it.
 *
 * @param size of the hypercube; 0 once the criterion has taken over
 * @param made the runs that have been made or proposed, apart from those lost to an outage
 * @param outages those that were lost so
 */
public record InitialDesign(int size, int made, int outages) {
  /**
   * One run in so many of a stochastic study's opening is a repeat, so that the first fit can tell
   * noise from trend.
   */
  private static final int RUNS_PER_REPEAT = 5;

  /** Its points that are still to be run. Any repeats come last. */
  List<double[]> remaining(InputSpace space, boolean stochastic, Seed seed) {
    if (made >= size) {
      return List.of();
    }
    int repeats = stochastic ? size / RUNS_PER_REPEAT : 0;
    // After a false start it is another hypercube, since no point is proposed twice.
    UniformRandomProvider rng = seed.branch("initial").branch(outages).rng();
    double[][] points =
        space
            .fidelity()
            .map(
                fidelity ->
                    new NestedDesign(fidelity, space.dimension())
                        .points(size - repeats, space, rng))
            .orElseGet(
                () ->
                    space.distributeDesign(
                        LatinHypercube.maximin(size - repeats, space.dimension(), rng)));
    return List.of(Points.join(points, Points.thinned(points, repeats))).subList(made, size);
  }
}
