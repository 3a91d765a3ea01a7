package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Four chains of Metropolis–Hastings within Gibbs. They work in rounds, each half as long again as
 * all before it, and keep their positions from one snapshot to the next.
 */
public final class GibbsSampler implements IncrementalTask<Snapshot, Answer> {
  public static final int CHAINS = 4;

  // Work is in the rough nanoseconds of EmulatedInverseProblem.sweepCost, for one chain.
  private static final double SLICE = 2e8;
  private static final double FIRST_ROUND = 2e8;
  private static final double LONGEST_ROUND = 4e9;
  private static final double MOST_WORK = 4e11;

  private static final int WARM_UP = 150;
  private static final int FEWEST_SWEEPS = 24;
  private static final int FIRST_SWEEPS = 250;

  /** Chains that need more sweeps than this for an effective draw are given up. */
  private static final int MOST_SWEEPS_PER_DRAW = 4000;

  private final SamplingSettings sampling;
  private final Snapshot snapshot;
  private final EmulatedInverseProblem emulated;
  private final Optional<JointWarpProposal> jointWarp;
  private final List<GibbsChain> chains;
  private final long until;
  private final Seed seed;

  private GibbsSampler(
      SamplingSettings sampling,
      Snapshot snapshot,
      EmulatedInverseProblem emulated,
      Optional<JointWarpProposal> jointWarp,
      List<GibbsChain> chains,
      long until,
      Seed seed) {
    this.sampling = sampling;
    this.snapshot = snapshot;
    this.emulated = emulated;
    this.jointWarp = jointWarp;
    this.chains = chains;
    this.until = until;
    this.seed = seed;
  }

  /** {@code earlier} has, by chain, a position for every observation; or it is empty. */
  public static GibbsSampler of(
      InversionProblem problem,
      SamplingSettings sampling,
      Snapshot snapshot,
      List<double[][]> earlier,
      Seed seed) {
    Seed own = seed.branch(snapshot.results().size());
    // A branch's name decides its random numbers, so it must stay as released.
    EmulatedInverseProblem emulated =
        EmulatedInverseProblem.of(
            problem, snapshot.emulators(), own.branch("atlas"), Parallel.SERIAL);
    int first =
        (int) Math.max(FEWEST_SWEEPS, Math.min(FIRST_SWEEPS, FIRST_ROUND / emulated.sweepCost()));
    UniformRandomProvider rng = own.branch("start").rng();
    List<GibbsChain> chains = new ArrayList<>();
    for (int c = 0; c < CHAINS; c++) {
      List<double[]> positions = new ArrayList<>();
      for (ObservationRidge ridge : emulated.used()) {
        double[] anchor = ridge.anchors().get(rng.nextInt(ridge.anchors().size())).x();
        positions.add(
            earlier.isEmpty() ? anchor : carried(ridge, earlier.get(c)[ridge.row()], anchor));
      }
      chains.add(
          GibbsChain.at(
              emulated,
              positions.toArray(new double[0][]),
              Math.min(WARM_UP, 2 * first),
              Math.max(1000, 2 * sampling.effectiveDraws())));
    }
    return new GibbsSampler(
        sampling, snapshot, emulated, JointWarpProposal.of(emulated), chains, first, seed);
  }

  /** The ridge has moved with the emulator, perhaps by many widths, and the position follows it. */
  private static double[] carried(ObservationRidge ridge, double[] position, double[] otherwise) {
    double[] x = ridge.likelihood().descend(position);
    return ridge.isOn(x) ? x : otherwise;
  }

  @Override
  public GibbsSampler advance(Parallel parallel) {
    long to = Math.min(until, sweeps() + Math.max(4, (long) (SLICE / emulated.sweepCost())));
    Seed slice = seed.branch(snapshot.results().size()).branch(to);
    List<GibbsChain> moved =
        parallel.map(
            CHAINS, c -> chains.get(c).walk(emulated, jointWarp, to, slice.branch(c).rng()));
    return new GibbsSampler(sampling, snapshot, emulated, jointWarp, moved, until, seed);
  }

  @Override
  public GibbsSampler carriedTo(Snapshot newer) {
    if (!newer.isSameRevision(snapshot)) {
      return of(emulated.problem(), sampling, newer, lastPositions(), seed);
    }
    long more =
        Math.min(until / 2, Math.max(FEWEST_SWEEPS, (long) (LONGEST_ROUND / emulated.sweepCost())));
    return new GibbsSampler(sampling, snapshot, emulated, jointWarp, chains, until + more, seed);
  }

  @Override
  public boolean settled() {
    return sweeps() >= until;
  }

  @Override
  public InversionAnswer result(Parallel parallel) {
    double mostSweeps =
        Math.min(
            Math.max(
                1000,
                MOST_WORK * Math.max(1, sampling.effectiveDraws() / 4000.0) / emulated.sweepCost()),
            (double) MOST_SWEEPS_PER_DRAW * Math.max(400, sampling.effectiveDraws()) / CHAINS);
    return new PosteriorSummariser(emulated, snapshot, chains, seed.branch("summary"), parallel)
        .answer(sampling, sweeps() / mostSweeps, lastPositions());
  }

  /** The sweeps that each chain has made since warm-up. */
  public long sweeps() {
    return chains.get(0).sweeps();
  }

  private List<double[][]> lastPositions() {
    return chains.stream().map(chain -> emulated.forEveryRow(chain.positions())).toList();
  }
}
