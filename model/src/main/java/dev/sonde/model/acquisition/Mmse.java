package dev.sonde.model.acquisition;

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
}
