package dev.sonde.model.design;

import org.apache.commons.rng.UniformRandomProvider;

/** The point where the squared error is largest. */
public final class Mmse implements Criterion {
  private static final int CANDIDATES = 2048;

  @Override
  public String name() {
    return "mmse";
  }

  @Override
  public double[] propose(Situation situation, UniformRandomProvider rng) {
    Outlooks outlooks = Outlooks.of(situation, rng);
    return new Search(situation, outlooks::errors)
        .around(Search.spread(situation, CANDIDATES, rng), rng);
  }
}
