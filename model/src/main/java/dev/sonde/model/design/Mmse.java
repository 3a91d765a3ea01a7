package dev.sonde.model.design;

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
  public double[] propose(Situation situation, UniformRandomProvider rng) {
    List<Outlook> outlooks = Outlook.of(situation, rng);
    return new Search(situation, points -> Outlook.errors(outlooks, points))
        .around(Search.spread(situation, CANDIDATES, rng), rng);
  }
}
