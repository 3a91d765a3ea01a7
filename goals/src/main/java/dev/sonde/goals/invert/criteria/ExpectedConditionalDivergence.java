package dev.sonde.goals.invert.criteria;

import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The expected conditional divergence: how far a run's result is expected to move the posterior of
 * (m, C) given the positions. Every candidate gets the same imagined results, one standard
 * deviation above and below the mean of each output, which is exact where the divergence is
 * quadratic.
 */
public final class ExpectedConditionalDivergence extends PosteriorCriterion {
  public ExpectedConditionalDivergence(InversionProblem problem) {
    super(problem);
  }

  @Override
  public String name() {
    return "ecd";
  }

  @Override
  LookaheadScore gains(
      EmulatorErrorInfluence influence, AcquisitionContext context, UniformRandomProvider rng) {
    List<EmulatorErrorInfluence.Output> outputs = influence.outputs();
    double[][] pending = context.pendingPoints();
    List<OneStepLookahead> lookaheads =
        outputs.stream()
            .map(
                output ->
                    new OneStepLookahead(output.covariance().after(pending), influence.points()))
            .toList();
    return new LookaheadScore(
        lookaheads,
        variances ->
            effect -> {
              double gain = 0;
              for (int j = 0; j < outputs.size(); j++) {
                double up = influence.divergence(outputs.get(j), effect.shifts()[j], 1);
                double down = influence.divergence(outputs.get(j), effect.shifts()[j], -1);
                gain += Math.max(0, (up + down) / 2);
              }
              return gain;
            });
  }
}
