package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** The run after which the largest squared error is least. */
public final class Minimax implements Criterion {
  private static final int SITES = 1024;
  private static final int CANDIDATES = 192;

  /** Many runs leave the same worst site untouched; the mean gain decides among them. */
  private static final double TIE_BREAK = 1e-3;

  @Override
  public String name() {
    return "minimax";
  }

  @Override
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    return new AcquisitionOptimiser(context, score(context, rng))
        .forItsCost(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  /**
   * Once the worst site is served, the runs for the next worst gain in score, which a lazy batch
   * would miss.
   */
  @Override
  public Criterion forBatches() {
    return new Mmse();
  }

  private static LookaheadScore score(AcquisitionContext context, UniformRandomProvider rng) {
    double[][] sites =
        AcquisitionOptimiser.reachingFaces(Points.sobol(SITES, context.space().dimension(), rng));
    double[] chances = context.successProbabilities(sites);
    return new LookaheadScore(
        ServedOutputs.of(context, rng).lookaheads(sites),
        variances -> {
          double[] errors = new double[sites.length];
          Arrays.stream(variances).forEach(own -> RowOps.addScaled(errors, 1, own, errors.length));
          RowOps.multiply(errors, chances, errors.length);
          return effect -> {
            double[] gains = effect.reductions();
            RowOps.multiply(gains, chances, gains.length);
            return score(errors, gains);
          };
        });
  }

  private static double score(double[] errors, double[] gains) {
    double before = 0;
    double after = 0;
    double total = 0;
    for (int i = 0; i < errors.length; i++) {
      before = Math.max(before, errors[i]);
      after = Math.max(after, errors[i] - gains[i]);
      total += gains[i];
    }
    return before - after + TIE_BREAK * total / errors.length;
  }
}
