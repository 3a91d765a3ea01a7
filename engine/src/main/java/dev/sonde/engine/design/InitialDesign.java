package dev.sonde.engine.design;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import java.util.List;

/**
 * How far a study has come with the Latin hypercube that opens it.
 *
 * @param size of the hypercube; 0 once the criterion has taken over
 * @param made the runs that have been made or proposed, apart from those lost to an outage
 * @param outages those that were lost so
 */
public record InitialDesign(int size, int made, int outages) {
  /** Its points that are still to be run. */
  List<double[]> remaining(InputSpace space, Seed seed) {
    if (made >= size) {
      return List.of();
    }
    // After a false start it is another hypercube, since no point is proposed twice.
    double[][] points =
        space.distribute(
            LatinHypercube.maximin(
                size, space.dimension(), seed.branch("initial").branch(outages).rng()));
    return List.of(points).subList(made, size);
  }
}
