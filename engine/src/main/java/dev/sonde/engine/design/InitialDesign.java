package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The Latin hypercube that opens a study. */
public final class InitialDesign {
  private InitialDesign() {}

  /** Its points that are still to be run; none once the criterion has taken over. */
  public static List<double[]> remaining(CampaignPlan plan, List<Run> runs, double[][] visited) {
    InputSpace space = plan.layout().space();
    int imported =
        (int)
            runs.stream()
                .filter(run -> run.isGiven() && run.status() == Run.Status.SUCCEEDED)
                .count();
    int size = plan.budget().initialRuns(space.dimension(), imported);
    List<Run> made = runs.stream().filter(run -> !run.isGiven() && !run.outage()).toList();
    if (made.size() >= size
        || made.stream().anyMatch(run -> !run.criterion().equals(Run.INITIAL))) {
      return List.of();
    }
    // After a false start it is another hypercube, since no point is proposed twice.
    Seed seed = plan.seed().branch("initial").branch(runs.stream().filter(Run::outage).count());
    double[][] points =
        space.distribute(LatinHypercube.maximin(size, space.dimension(), seed.rng()));
    // Inputs with levels can make two of them alike.
    return IntStream.range(made.size(), size)
        .filter(
            i ->
                Points.isNew(points[i], visited)
                    && (Double.isInfinite(space.size())
                        || Points.isNew(points[i], Arrays.copyOf(points, i))))
        .mapToObj(i -> points[i])
        .toList();
  }
}
