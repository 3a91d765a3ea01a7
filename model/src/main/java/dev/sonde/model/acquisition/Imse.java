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
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    double[][] sites =
        context.space().distribute(Points.sobol(SITES, context.space().dimension(), rng));
    IntegratedVarianceReduction reduction =
        new IntegratedVarianceReduction(context, ServedOutputs.of(context, rng), sites);
    AcquisitionOptimiser search =
        new AcquisitionOptimiser(
            context,
            points -> Arrays.stream(reduction.by(points)).mapToDouble(Imse::sum).toArray());
    return search.forItsCost(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
  }

  private static double sum(double[] gains) {
    double sum = 0;
    for (double gain : gains) {
      sum += gain;
    }
    return sum;
  }
}
