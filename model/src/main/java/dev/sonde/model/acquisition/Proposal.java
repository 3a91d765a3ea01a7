package dev.sonde.model.acquisition;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The next point to run. It is a space-filling one if the criterion has no emulator yet, or fails.
 *
 * @param criterion the name of the one that chose it
 */
public record Proposal(double[] point, String criterion, Optional<RuntimeException> fault) {
  public static Proposal of(Criterion criterion, AcquisitionContext context, Seed seed) {
    if (criterion.needsEmulators() && context.snapshot().isEmpty()) {
      return by(new SpaceFilling(), context, seed, Optional.empty());
    }
    try {
      Proposal proposal = by(criterion, context, seed, Optional.empty());
      return Points.isNew(proposal.point, context.visited())
          ? proposal
          : by(new SpaceFilling(), context, seed, Optional.empty());
    } catch (RuntimeException fault) {
      return by(new SpaceFilling(), context, seed, Optional.of(fault));
    }
  }

  /** Each allows for those before it. */
  public static List<Proposal> several(
      Criterion criterion, AcquisitionContext context, int count, Seed seed) {
    List<Proposal> proposals = new ArrayList<>();
    for (AcquisitionContext now = context; proposals.size() < count; ) {
      Proposal next = of(criterion, now, seed.branch(proposals.size()));
      proposals.add(next);
      now =
          new AcquisitionContext(
              now.space(),
              now.snapshot(),
              Points.join(now.inFlight(), next.point),
              now.abandoned());
    }
    return proposals;
  }

  private static Proposal by(
      Criterion criterion,
      AcquisitionContext context,
      Seed seed,
      Optional<RuntimeException> fault) {
    return new Proposal(
        context.space().snapped(criterion.propose(context, seed.rng()))[0],
        criterion.name(),
        fault);
  }
}
