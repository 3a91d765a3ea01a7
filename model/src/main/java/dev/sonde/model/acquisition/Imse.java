package dev.sonde.model.acquisition;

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
  public double[] propose(AcquisitionContext situation, UniformRandomProvider rng) {
    double[][] sites =
        situation.space().distribute(Points.sobol(SITES, situation.space().dimension(), rng));
    IntegratedVarianceReduction reduction =
        new IntegratedVarianceReduction(situation, ServedOutputs.of(situation, rng), sites);
    AcquisitionOptimiser search =
        new AcquisitionOptimiser(
            situation,
            points -> Arrays.stream(reduction.by(points)).mapToDouble(Imse::sum).toArray());
    return search.around(AcquisitionOptimiser.spread(situation, CANDIDATES, rng), rng);
  }

  private static double sum(double[] gains) {
    double sum = 0;
    for (double gain : gains) {
      sum += gain;
    }
    return sum;
  }
}
