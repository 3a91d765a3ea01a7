package dev.sonde.model.acquisition;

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
    double[][] sites = Points.sobol(SITES, context.space().dimension(), rng);
    for (double[] site : sites) { // The error peaks on faces and corners, so some sites lie there.
      Arrays.setAll(site, k -> Math.max(0, Math.min(1, 1.2 * site[k] - 0.1)));
    }
    IntegratedVarianceReduction reduction =
        new IntegratedVarianceReduction(context, ServedOutputs.of(context, rng), sites);
    AcquisitionOptimiser search =
        new AcquisitionOptimiser(
            context,
            points ->
                Arrays.stream(reduction.by(points))
                    .mapToDouble(gains -> score(reduction.errors(), gains))
                    .toArray());
    return search.forItsCost(AcquisitionOptimiser.spread(context, CANDIDATES, rng), rng);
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
