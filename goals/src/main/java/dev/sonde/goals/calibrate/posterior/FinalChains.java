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
 * Finishes a calibration's answer, with one more chain in each round. Each is a population that is
 * annealed from the prior by itself, so their agreement checks the weights of the modes too.
 * Immutable.
 *
 * @param open the chain of this round; empty once it has ended
 */
record FinalChains(
    StandingChains standing,
    Optional<CalibrationLikelihood> likelihood,
    List<Draws> chains,
    Optional<IncrementalTask<AnnealingTarget, Draws>> open,
    Optional<CalibrationAnswer> answer)
    implements IncrementalTask<Snapshot, Answer> {
  private static final int FEWEST_CHAINS = 4;
  private static final int LEAST_SIZE = 256;
  private static final int GREATEST_SIZE = 2000;

  /** The chains are given up after this many times the draws that were asked for. */
  private static final int MOST_EFFORT = 4;

  static FinalChains after(StandingChains standing) {
    return new FinalChains(
        standing, Optional.empty(), List.of(), Optional.empty(), Optional.empty());
  }

  @Override
  public IncrementalTask<Snapshot, Answer> carriedTo(Snapshot newer) {
    return newer.isSameRevision(standing.snapshot())
        ? new FinalChains(standing, likelihood, chains, open, answer.filter(Answer::finished))
        : standing.carriedTo(newer);
  }

  @Override
  public boolean settled() {
    return answer.isPresent();
  }

  @Override
  public FinalChains advance(Parallel parallel) {
    int size =
        Math.max(LEAST_SIZE, Math.min(GREATEST_SIZE, standing.effectiveDraws() / FEWEST_CHAINS));
    if (open.isEmpty()) {
      CalibrationLikelihood used = likelihood.orElseGet(() -> standing.likelihood(parallel));
      Seed seed = standing.seed().branch("chain").branch(chains.size());
      return new FinalChains(
          standing,
          Optional.of(used),
          chains,
          Optional.of(Aims.thorough(used.posterior(), size, seed)),
          answer);
    }
    if (!open.get().settled()) {
      return new FinalChains(
          standing, likelihood, chains, Optional.of(open.get().advance(parallel)), answer);
    }
    List<Draws> all =
        Stream.concat(chains.stream(), Stream.of(open.get().result(parallel))).toList();
    CalibrationAnswer provisional = standing.answer().orElseThrow();
    CalibrationSummariser summariser =
        new CalibrationSummariser(
            standing.problem(), standing.snapshot(), likelihood.orElseThrow(), parallel);
    boolean converged =
        all.size() >= FEWEST_CHAINS && summariser.isConverged(all, standing.effectiveDraws());
    boolean givenUp =
        all.size() >= 2 * FEWEST_CHAINS
            && all.size() * size >= MOST_EFFORT * standing.effectiveDraws();
    return new FinalChains(
        standing,
        likelihood,
        all,
        Optional.empty(),
        Optional.of(
            converged || givenUp
                ? summariser.finished(all, converged, provisional.plausible())
                : provisional));
  }

  @Override
  public Answer result(Parallel parallel) {
    return answer.orElseThrow();
  }
}
