package dev.sonde.goals.invert.criteria;

import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The base of the criteria that score runs by their effect on the posterior, at the chains' draws
 * of the observations' positions.
 */
public abstract class PosteriorCriterion implements Criterion {
  private static final int CANDIDATES = 128;

  /**
   * A point where a run might bring back an observation that is set aside counts as tried, once a
   * run is this near.
   */
  private static final double NEAR = 0.05;

  /** At most one run in this many goes to observations that are set aside. */
  private static final int RUNS_PER_RECHECK = 4;

  private final InversionProblem problem;

  /** The gain from a run at each of some points, and where to start looking for the best. */
  public record Score(LookaheadScore of, double[][] candidates) {}

  PosteriorCriterion(InversionProblem problem) {
    this.problem = problem;
  }

  abstract LookaheadScore gains(
      EmulatorErrorInfluence influence, AcquisitionContext context, UniformRandomProvider rng);

  @Override
  public final double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Optional<InversionAnswer> answer = usable(context);
    if (answer.isEmpty()) {
      return new Imse().propose(context, rng);
    }
    return rechecks(context, answer.get())
        .filter(any -> context.visited().length % RUNS_PER_RECHECK == 0)
        .findFirst()
        .orElseGet(
            () -> {
              Score score = score(context, answer.get(), rng);
              return new AcquisitionOptimiser(context, score.of).around(score.candidates, rng);
            });
  }

  @Override
  public final List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    Optional<InversionAnswer> answer = usable(context);
    if (answer.isEmpty()) {
      return new Imse().proposeBatch(context, count, rng);
    }
    List<double[]> batch =
        new ArrayList<>(
            rechecks(context, answer.get()).limit(Math.min(1, count / RUNS_PER_RECHECK)).toList());
    AcquisitionContext after = context.after(batch.toArray(double[][]::new));
    Score score = score(after, answer.get(), rng);
    batch.addAll(
        GreedyBatch.of(
            after,
            score.of,
            GreedyBatch.around(score.candidates, count, rng),
            count - batch.size(),
            false));
    return batch;
  }

  private static Optional<InversionAnswer> usable(AcquisitionContext context) {
    return context
        .snapshot()
        .answer()
        .map(InversionAnswer.class::cast)
        .filter(answer -> answer.used().length > 0);
  }

  private static Stream<double[]> rechecks(AcquisitionContext context, InversionAnswer answer) {
    double[][] visited = context.visitedPlaces();
    return answer.positions().doubts().stream()
        .filter(
            point ->
                Points.gap(point, visited) > NEAR
                    && context.successProbabilities(new double[][] {point})[0] > 0.5);
  }

  /** Some observation must be in use. */
  public final Score score(
      AcquisitionContext context, InversionAnswer answer, UniformRandomProvider rng) {
    EmulatorErrorInfluence influence =
        EmulatorErrorInfluence.of(
            problem,
            context.snapshot().emulators(),
            answer.used(),
            answer.positions().cases(),
            rng);
    double[][] sites = influence.points().clone();
    ArraySampler.shuffle(rng, sites);
    return new Score(
        gains(influence, context, rng),
        Points.join(
            Arrays.copyOf(sites, Math.min(CANDIDATES, sites.length)),
            AcquisitionOptimiser.spread(context, CANDIDATES, rng)));
  }
}
