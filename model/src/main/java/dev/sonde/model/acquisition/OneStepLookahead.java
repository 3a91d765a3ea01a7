package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What a further run would reveal of one output at some sites, once the runs in flight are in. */
public final class OneStepLookahead {
  /** As in the other criteria: a candidate is this noisy, as a share of the mean variance. */
  private static final double BLUR = 0.01;

  private final PendingCovariance covariance;
  private final PendingCovariance.Sites sites;
  private final double blur;

  public OneStepLookahead(PendingCovariance now, AcquisitionContext context, double[][] points) {
    covariance = now.after(context.pendingPoints());
    sites = covariance.at(points);
    blur = BLUR * Arrays.stream(sites.variances()).average().orElseThrow();
  }

  /** The squared error at each site. */
  public double[] errors() {
    return sites.variances();
  }

  /** By candidate and site, how far the mean moves if the result is one standard deviation high. */
  public double[][] shifts(double[][] candidates) {
    PendingCovariance.Sites runs = covariance.at(candidates);
    DMatrixRMaj covariances = runs.covariances(sites);
    double[][] shifts = new double[candidates.length][];
    Arrays.setAll(
        shifts,
        c ->
            Vectors.times(
                1 / Math.sqrt(runs.variances()[c] + runs.noises()[c] + blur),
                CommonOps_DDRM.extractRow(covariances, c, null).data));
    return shifts;
  }
}
