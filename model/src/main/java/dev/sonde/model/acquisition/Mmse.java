package dev.sonde.model.acquisition;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The point where the squared error is largest. */
public final class Mmse implements Criterion {
  private static final int CANDIDATES = 2048;

  @Override
  public String name() {
    return "mmse";
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    ServedOutputs outputs = ServedOutputs.of(context, rng);
    return new AcquisitionOptimiser(context, outputs::errors)
        .around(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    double[][] candidates = AcquisitionOptimiser.spreadForBatch(context, count, rng);
    // It has no use for sites, so one will do.
    LookaheadScore errors =
        new LookaheadScore(
            ServedOutputs.of(context, rng).lookaheads(Arrays.copyOf(candidates, 1)),
            variances -> effect -> Arrays.stream(effect.variances()).sum());
    return GreedyBatch.of(context, errors, candidates, count, false);
  }
}
