package dev.sonde.model.acquisition;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * What one more run would reveal of an output at some fixed sites. A run at c whose result is z
 * standard deviations above its mean moves the mean at site x by z·s, and lowers the variance there
 * by s², where s = cov(x, c) / √var(run at c). All figures are in the {@link
 * PendingCovariance#unit}.
 */
public final class OneStepLookahead {
  /**
   * A candidate is taken to be this noisy, as a share of the sites' mean variance. Otherwise one
   * right beside a run scores for the slope that it would reveal, which only the model believes in.
   */
  private static final double BLUR = 0.01;

  private final PendingCovariance covariance;
  private final PendingCovariance.Sites sites;
  private final double blur;

  /**
   * Some candidate runs, each considered by itself.
   *
   * @param variances of the noise-free output at each candidate
   * @param shifts s, by candidate and site
   */
  public record Candidates(double[] means, double[] variances, double[][] shifts) {}

  /**
   * The covariance should already allow for the runs in flight: see {@link
   * PendingCovariance#after}.
   */
  public OneStepLookahead(PendingCovariance covariance, double[][] sites) {
    this.covariance = covariance;
    this.sites = covariance.at(sites);
    blur = BLUR * Arrays.stream(this.sites.variances()).average().orElseThrow();
  }

  /** At each site, before the run. */
  public double[] means() {
    return sites.means();
  }

  /** Of the noise-free output at each site, before the run. */
  public double[] variances() {
    return sites.variances();
  }

  public Candidates at(double[][] points) {
    PendingCovariance.Sites runs = covariance.at(points);
    DMatrixRMaj covariances = runs.covariances(sites);
    int width = covariances.numCols;
    double[][] shifts = new double[points.length][];
    for (int c = 0; c < points.length; c++) {
      double[] row = Arrays.copyOfRange(covariances.data, c * width, (c + 1) * width);
      double inverseSd = 1 / Math.sqrt(runs.variances()[c] + runs.noises()[c] + blur);
      for (int i = 0; i < width; i++) {
        row[i] *= inverseSd;
      }
      shifts[c] = row;
    }
    return new Candidates(runs.means(), runs.variances(), shifts);
  }

  /** For picking several of these points. */
  CandidateCovariance among(double[][] points) {
    return new CandidateCovariance(covariance.at(points), sites, blur);
  }
}
