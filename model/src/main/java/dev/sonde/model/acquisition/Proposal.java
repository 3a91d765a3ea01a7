package dev.sonde.model.acquisition;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.DoubtfulRuns;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The next point to run. It is a space-filling one if the criterion has no emulator yet, or fails.
 *
 * @param criterion the name of the one that chose it
 * @param isRepeat whether the point is, bit for bit, that of an earlier run or proposal
 */
public record Proposal(
    double[] point, String criterion, boolean isRepeat, Optional<RuntimeException> fault) {
  /** In place of a criterion's name, for a run beside one that an emulator has set aside. */
  public static final String DOUBTFUL_RUN_TEST = "recheck";

  public static Proposal of(Criterion criterion, AcquisitionContext context, Seed seed) {
    if (criterion.needsEmulators() && context.snapshot().isEmpty()) {
      return by(new SpaceFilling(), context, seed, Optional.empty());
    }
    try {
      Optional<double[]> test =
          criterion.needsEmulators() ? doubtfulRunTest(context, seed) : Optional.empty();
      if (test.isPresent()) {
        return new Proposal(test.get(), DOUBTFUL_RUN_TEST, false, Optional.empty());
      }
      Proposal proposal = by(criterion, context, seed, Optional.empty());
      return proposal.isRepeat || Points.isNew(proposal.point, context.visited())
          ? proposal
          : by(new SpaceFilling(), context, seed, Optional.empty());
    } catch (RuntimeException fault) {
      return by(new SpaceFilling(), context, seed, Optional.of(fault));
    }
  }

  /** Whatever the goal, it must be known whether such a run is bad or a real peak. */
  private static Optional<double[]> doubtfulRunTest(AcquisitionContext context, Seed seed) {
    return context.snapshot().emulators().stream()
        .filter(emulator -> !emulator.structure().setAside().isEmpty())
        .flatMap(
            emulator ->
                DoubtfulRuns.tests(
                    emulator,
                    context.inFlight(),
                    RunResults.points(context.snapshot().results().failures()),
                    seed.branch(DOUBTFUL_RUN_TEST).rng())
                    .stream())
        .map(point -> context.space().snapped(new double[][] {point})[0])
        .filter(point -> Points.inCube(point) && Points.isNew(point, context.visited()))
        .findFirst();
  }

  /** Each allows for those before it. */
  public static List<Proposal> several(
      Criterion criterion, AcquisitionContext context, int count, Seed seed) {
    List<Proposal> proposals = new ArrayList<>();
    for (AcquisitionContext now = context; proposals.size() < count; ) {
      Proposal next = of(criterion, now, seed.branch(proposals.size()));
      proposals.add(next);
      now = now.after(next.point);
    }
    return proposals;
  }

  private static Proposal by(
      Criterion criterion,
      AcquisitionContext context,
      Seed seed,
      Optional<RuntimeException> fault) {
    double[] wanted = context.space().snapped(criterion.propose(context, seed.rng()))[0];
    // A criterion that has nothing to go by yet falls back on a point at the top level, which may
    // be too dear.
    boolean chosen =
        criterion.choosesLevel()
            && context
                .costs()
                .map(budget -> budget.affords(budget.fidelity().levelOf(wanted)))
                .orElse(true);
    double[] point =
        chosen
            ? wanted
            : LevelChoice.at(
                wanted, context, criterion.choosesLevel() || !criterion.needsEmulators());
    Optional<double[]> repeat = context.stochastic() ? repeatFor(point, context) : Optional.empty();
    return new Proposal(repeat.orElse(point), criterion.name(), repeat.isPresent(), fault);
  }

  /** The earlier point that this one is, or that must stand in for it at the limit of points. */
  private static Optional<double[]> repeatFor(double[] point, AcquisitionContext context) {
    RepeatCandidates repeats = new RepeatCandidates(context);
    return repeats
        .nearest(point)
        .filter(nearest -> repeats.areRequired() || !Points.isNew(point, new double[][] {nearest}));
  }
}
