package dev.sonde.goals.invert.criteria;

import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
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
  public record Score(Function<double[][], double[]> of, double[][] candidates) {}

  PosteriorCriterion(InversionProblem problem) {
    this.problem = problem;
  }

  abstract Function<double[][], double[]> gains(
      EmulatorErrorInfluence influence, AcquisitionContext context, UniformRandomProvider rng);

  @Override
  public final double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Optional<InversionAnswer> answer = context.snapshot().answer().map(InversionAnswer.class::cast);
    if (answer.isEmpty() || answer.get().used().length == 0) {
      return new Imse().propose(context, rng);
    }
    double[][] visited = context.visitedPlaces();
    if (visited.length % RUNS_PER_RECHECK == 0) {
      for (double[] recheck : answer.get().positions().doubts()) {
        if (Points.gap(recheck, visited) > NEAR
            && context.successProbabilities(new double[][] {recheck})[0] > 0.5) {
          return recheck;
        }
      }
    }
    Score score = score(context, answer.get(), rng);
    return new AcquisitionOptimiser(context, score.of).around(score.candidates, rng);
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
