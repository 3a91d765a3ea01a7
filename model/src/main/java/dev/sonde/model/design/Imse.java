package dev.sonde.model.design;

import dev.sonde.model.space.Points;
import java.util.Arrays;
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
  public double[] propose(Situation situation, UniformRandomProvider rng) {
    double[][] sites =
        situation.space().distribute(Points.sobol(SITES, situation.space().dimension(), rng));
    Reduction reduction = new Reduction(situation, Outlooks.of(situation, rng), sites);
    Search search =
        new Search(
            situation,
            points -> Arrays.stream(reduction.by(points)).mapToDouble(Imse::sum).toArray());
    return search.around(Search.spread(situation, CANDIDATES, rng), rng);
  }

  private static double sum(double[] gains) {
    double sum = 0;
    for (double gain : gains) {
      sum += gain;
    }
    return sum;
  }
}
