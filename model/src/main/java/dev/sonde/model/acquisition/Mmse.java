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
  public double[] propose(AcquisitionContext situation, UniformRandomProvider rng) {
    ServedOutputs outlooks = ServedOutputs.of(situation, rng);
    return new AcquisitionOptimiser(situation, outlooks::errors)
        .around(AcquisitionOptimiser.spread(situation, CANDIDATES, rng), rng);
  }
}
