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
    return batch(criterion, context, 1, seed).get(0);
  }

  /** At least one, and at most so many. One alone gets the criterion's full search. */
  public static List<Proposal> batch(
      Criterion criterion, AcquisitionContext context, int count, Seed seed) {
    if (!criterion.canPropose(context.snapshot())) {
      // Until a goal has its first answer, better emulators are what it needs.
      return context.snapshot().outputs().isEmpty()
          ? spaceFilling(context, count, seed, Optional.empty())
          : batch(new Imse(), context, count, seed);
    }
    try {
      Optional<double[]> test =
          criterion.needsEmulators() ? doubtfulRunTest(context, seed) : Optional.empty();
      if (test.isEmpty()) {
        List<Proposal> proposals = by(criterion, context, count, seed, Optional.empty());
        Proposal first = proposals.get(0);
        return first.isRepeat || Points.isNew(first.point, context.visited())
            ? proposals
            : spaceFilling(context, count, seed, Optional.empty());
      }
      List<Proposal> proposals = new ArrayList<>();
      proposals.add(new Proposal(test.get(), DOUBTFUL_RUN_TEST, false, Optional.empty()));
      if (count > 2) {
        proposals.addAll(
            by(criterion, context.after(test.get()), count - 1, seed, Optional.empty()));
      }
      return proposals;
    } catch (RuntimeException fault) {
      return spaceFilling(context, count, seed, Optional.of(fault));
    }
  }

  private static List<Proposal> spaceFilling(
      AcquisitionContext context, int count, Seed seed, Optional<RuntimeException> fault) {
    return by(new SpaceFilling(), context, count, seed, fault);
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

  /** Each is searched for in full, and allows for those before it. */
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

  private static List<Proposal> by(
      Criterion asked,
      AcquisitionContext context,
      int count,
      Seed seed,
      Optional<RuntimeException> fault) {
    List<double[]> batch =
        count == 1 ? List.of() : asked.forBatches().proposeBatch(context, count, seed.rng());
    Criterion criterion = batch.isEmpty() ? asked : asked.forBatches();
    // Weighing the levels costs as much as a search, which a batch has no time for.
    boolean blind = criterion.choosesLevel() || !criterion.needsEmulators() || !batch.isEmpty();
    Optional<RepeatCandidates> repeats =
        Optional.of(context).filter(AcquisitionContext::stochastic).map(RepeatCandidates::new);
    List<Proposal> proposals = new ArrayList<>();
    AcquisitionContext now = context;
    for (double[] found : batch.isEmpty() ? List.of(asked.propose(context, seed.rng())) : batch) {
      double[] wanted = context.space().snapped(found)[0];
      // A criterion that has nothing to go by yet falls back on a point at the top level, which may
      // be too dear.
      boolean chosen =
          criterion.choosesLevel()
              && now.costs()
                  .map(budget -> budget.affords(budget.fidelity().levelOf(wanted)))
                  .orElse(true);
      double[] point = chosen ? wanted : LevelChoice.at(wanted, now, blind);
      Optional<double[]> repeat = repeats.flatMap(earlier -> repeatFor(point, earlier));
      proposals.add(
          new Proposal(repeat.orElse(point), criterion.name(), repeat.isPresent(), fault));
      now = now.after(point);
    }
    return proposals;
  }

  /** The earlier point that this one is, or that must stand in for it at the limit of points. */
  private static Optional<double[]> repeatFor(double[] point, RepeatCandidates repeats) {
    return repeats
        .nearest(point)
        .filter(nearest -> repeats.areRequired() || !Points.isNew(point, new double[][] {nearest}));
  }
}
