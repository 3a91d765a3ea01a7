package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The run that most lowers the squared error, integrated over the inputs' distributions. */
public final class Imse implements Criterion {
  private static final int SITES = 1024;
  private static final int CANDIDATES = 192;

  @Override
  public String name() {
    return "imse";
  }

  @Override
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    return new AcquisitionOptimiser(context, integratedVarianceReduction(context, rng))
        .forItsCost(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    return GreedyBatch.of(
        context,
        integratedVarianceReduction(context, rng),
        AcquisitionOptimiser.spreadForBatch(context, count, rng),
        count,
        true);
  }

  /**
   * Σ cov(x, c)² / var(c) for a run at c, over the sites x and the outputs. A site counts by its
   * chance of success: error where runs fail is of no interest.
   */
  private static LookaheadScore integratedVarianceReduction(
      AcquisitionContext context, UniformRandomProvider rng) {
    double[][] sites =
        context.space().distribute(Points.sobol(SITES, context.space().dimension(), rng));
    double[] chances = context.successProbabilities(sites);
    return new LookaheadScore(
        ServedOutputs.of(context, rng).lookaheads(sites),
        variances -> effect -> Vectors.dot(chances, effect.reductions()));
  }
}
