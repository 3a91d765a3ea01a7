package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.Aims;
import dev.sonde.model.mcmc.AnnealingTarget;
import dev.sonde.model.mcmc.Draws;
import dev.sonde.model.space.Points;
import java.util.Optional;

/**
 * The quick round of a calibration on each snapshot: one population on the posterior, and one on
 * the plausible region, each carried over from the last. That is enough to place runs by. Further
 * rounds on the same snapshot are {@link FinalChains}. Immutable.
 *
 * @param annealedAt the number of results when the populations were last drawn afresh
 * @param posterior on an earlier snapshot until there is a {@code likelihood}, as is {@code
 *     plausible} until the posterior has settled
 */
public record StandingChains(
    CalibrationProblem problem,
    int effectiveDraws,
    Seed seed,
    Snapshot snapshot,
    int annealedAt,
    Stage stage,
    Optional<CalibrationLikelihood> likelihood,
    Optional<IncrementalTask<AnnealingTarget, Draws>> posterior,
    Optional<IncrementalTask<AnnealingTarget, Draws>> plausible,
    Optional<CalibrationAnswer> answer)
    implements IncrementalTask<Snapshot, Answer> {
  private static final int POSTERIOR_SIZE = 128;
  private static final int PLAUSIBLE_SIZE = 96;
  private static final int PROBES = 96;

  /**
   * A carried population cannot regain a mode that it has lost, so it is drawn afresh when the
   * results have grown by this factor.
   */
  private static final double GROWTH = 1.15;

  enum Stage {
    LIKELIHOOD,
    POSTERIOR,
    PLAUSIBLE,
    ANSWERED
  }

  public static StandingChains of(
      CalibrationProblem problem,
      int effectiveDraws,
      Snapshot snapshot,
      Optional<CalibrationAnswer> earlier,
      Seed seed) {
    return new StandingChains(
        problem,
        effectiveDraws,
        seed,
        snapshot,
        0,
        Stage.LIKELIHOOD,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        earlier);
  }

  @Override
  public IncrementalTask<Snapshot, Answer> carriedTo(Snapshot newer) {
    return settled() && newer.isSameRevision(snapshot)
        ? FinalChains.after(this)
        : new StandingChains(
            problem,
            effectiveDraws,
            seed,
            newer,
            annealedAt,
            Stage.LIKELIHOOD,
            Optional.empty(),
            posterior,
            plausible,
            answer);
  }

  @Override
  public boolean settled() {
    return stage == Stage.ANSWERED;
  }

  @Override
  public StandingChains advance(Parallel parallel) {
    int results = snapshot.results().size();
    if (stage == Stage.LIKELIHOOD) {
      CalibrationLikelihood fresh = likelihood(parallel);
      boolean afresh = results >= GROWTH * annealedAt;
      return new StandingChains(
          problem,
          effectiveDraws,
          seed,
          snapshot,
          afresh ? results : annealedAt,
          Stage.POSTERIOR,
          Optional.of(fresh),
          carried(posterior.filter(any -> !afresh), fresh.posterior(), POSTERIOR_SIZE, "posterior"),
          plausible.filter(any -> !afresh),
          answer);
    }
    IncrementalTask<AnnealingTarget, Draws> first = posterior.orElseThrow();
    if (!first.settled()) {
      return with(stage, Optional.of(first.advance(parallel)), plausible, answer);
    }
    if (stage == Stage.POSTERIOR) {
      double[] typical = CalibrationSummariser.medians(first.result(parallel).positions());
      return with(
          Stage.PLAUSIBLE,
          posterior,
          carried(
              plausible, likelihood.orElseThrow().plausible(typical), PLAUSIBLE_SIZE, "plausible"),
          answer);
    }
    IncrementalTask<AnnealingTarget, Draws> second = plausible.orElseThrow();
    if (!second.settled()) {
      return with(stage, posterior, Optional.of(second.advance(parallel)), answer);
    }
    CalibrationSummariser summariser =
        new CalibrationSummariser(problem, snapshot, likelihood.orElseThrow(), parallel);
    return with(
        Stage.ANSWERED,
        posterior,
        plausible,
        Optional.of(
            summariser.provisional(
                first.result(parallel),
                second.result(parallel).positions().toArray(double[][]::new))));
  }

  /** Made for where the last answer has the posterior, or else for the prior. */
  CalibrationLikelihood likelihood(Parallel parallel) {
    return CalibrationLikelihood.of(
        problem,
        snapshot,
        answer
            .map(StandingChains::probes)
            .orElseGet(() -> Points.sobol(PROBES, problem.parameterCount(), seed.rng())),
        parallel);
  }

  static double[][] probes(CalibrationAnswer answer) {
    return Points.join(
        Points.thinned(answer.positions(), PROBES), Points.thinned(answer.plausible(), PROBES / 4));
  }

  private Optional<IncrementalTask<AnnealingTarget, Draws>> carried(
      Optional<IncrementalTask<AnnealingTarget, Draws>> standing,
      AnnealingTarget target,
      int size,
      String name) {
    return Optional.of(
        standing.isPresent()
            ? standing.get().carriedTo(target)
            : Aims.differential(target, size, seed.branch(name).branch(snapshot.results().size())));
  }

  private StandingChains with(
      Stage next,
      Optional<IncrementalTask<AnnealingTarget, Draws>> first,
      Optional<IncrementalTask<AnnealingTarget, Draws>> second,
      Optional<CalibrationAnswer> found) {
    return new StandingChains(
        problem,
        effectiveDraws,
        seed,
        snapshot,
        annealedAt,
        next,
        likelihood,
        first,
        second,
        found);
  }

  @Override
  public Answer result(Parallel parallel) {
    return answer.orElseThrow();
  }
}
