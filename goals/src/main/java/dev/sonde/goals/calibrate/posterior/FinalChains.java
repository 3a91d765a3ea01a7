package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.Aims;
import dev.sonde.model.mcmc.AnnealingTarget;
import dev.sonde.model.mcmc.Draws;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finishes a calibration's answer. Each round adds a chain: a population that is annealed from the
 * prior by itself, so that their agreement checks the weights of the modes too. Once there are
 * draws enough, each round moves them all further instead. Immutable.
 *
 * @param prolongations how many rounds have done that
 * @param open the chain of this round; empty once it has ended
 */
record FinalChains(
    StandingChains standing,
    Optional<CalibrationLikelihood> likelihood,
    List<Draws> chains,
    int prolongations,
    Optional<IncrementalTask<AnnealingTarget, Draws>> open,
    Optional<CalibrationAnswer> answer)
    implements IncrementalTask<Snapshot, Answer> {
  private static final int FEWEST_CHAINS = 4;
  private static final int LEAST_SIZE = 256;
  private static final int GREATEST_SIZE = 2000;

  /** Even independent draws may count as fewer, so there are this many times those asked for. */
  private static final double SURPLUS = 1.5;

  private static final int SWEEPS_PER_COORDINATE = 8;

  /** The chains are given up after this many. */
  private static final int MOST_PROLONGATIONS = 3;

  static FinalChains after(StandingChains standing) {
    return new FinalChains(
        standing, Optional.empty(), List.of(), 0, Optional.empty(), Optional.empty());
  }

  @Override
  public IncrementalTask<Snapshot, Answer> carriedTo(Snapshot newer) {
    return newer.isSameRevision(standing.snapshot())
        ? new FinalChains(
            standing, likelihood, chains, prolongations, open, answer.filter(Answer::finished))
        : standing.carriedTo(newer);
  }

  @Override
  public boolean settled() {
    return answer.isPresent();
  }

  @Override
  public FinalChains advance(Parallel parallel) {
    if (open.isPresent()) {
      return open.get().settled()
          ? judged(
              Stream.concat(chains.stream(), Stream.of(open.get().result(parallel))).toList(),
              prolongations,
              parallel)
          : with(likelihood, open.get().advance(parallel));
    }
    int size =
        Math.max(LEAST_SIZE, Math.min(GREATEST_SIZE, standing.effectiveDraws() / FEWEST_CHAINS));
    CalibrationLikelihood used = likelihood.orElseGet(() -> standing.likelihood(parallel));
    if (chains.size() < FEWEST_CHAINS
        || chains.size() * size < SURPLUS * standing.effectiveDraws()) {
      Seed seed = standing.seed().branch("chain").branch(chains.size());
      return with(Optional.of(used), Aims.thorough(used.posterior(), size, seed));
    }
    Seed seed = standing.seed().branch("further").branch(prolongations);
    int sweeps = SWEEPS_PER_COORDINATE * standing.problem().dimension();
    return judged(
        parallel.map(
            chains.size(),
            c -> Aims.prolonged(used.posterior(), chains.get(c), sweeps, seed.branch(c), parallel)),
        prolongations + 1,
        parallel);
  }

  private FinalChains with(
      Optional<CalibrationLikelihood> used, IncrementalTask<AnnealingTarget, Draws> chain) {
    return new FinalChains(standing, used, chains, prolongations, Optional.of(chain), answer);
  }

  /** Ends the round. */
  private FinalChains judged(List<Draws> all, int prolonged, Parallel parallel) {
    CalibrationAnswer provisional = standing.answer().orElseThrow();
    CalibrationSummariser summariser =
        new CalibrationSummariser(
            standing.problem(), standing.snapshot(), likelihood.orElseThrow(), parallel);
    boolean converged =
        all.size() >= FEWEST_CHAINS && summariser.isConverged(all, standing.effectiveDraws());
    return new FinalChains(
        standing,
        likelihood,
        all,
        prolonged,
        Optional.empty(),
        Optional.of(
            converged || prolonged >= MOST_PROLONGATIONS
                ? summariser.finished(all, converged, provisional.plausible())
                : provisional));
  }

  @Override
  public Answer result(Parallel parallel) {
    return answer.orElseThrow();
  }
}
