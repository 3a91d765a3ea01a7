package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The covariance of one output's error over a fixed set of candidates and sites, as runs are picked
 * from the candidates. A pick p takes uuᵀ from it, where u = cov(·, p) / √var(run at p). A
 * candidate's row is brought up to date only when it is read. For one thread.
 */
final class CandidateCovariance {
  /** Keeps rounding from passing for information, as a share of the largest variance. */
  private static final double JITTER = 1e-8;

  private final double[] means;
  private final double[] variances;
  private final double[] noises;
  private final double[] siteVariances;
  private final double[][] withSites;
  private final double[][] withCandidates;
  private final double blur;
  private final double jitter;

  /** For each pick, u at the candidates and at the sites. */
  private final List<double[]> candidateFactors = new ArrayList<>();

  private final List<double[]> siteFactors = new ArrayList<>();

  /** By candidate, how many picks its row of {@link #withSites} allows for. */
  private final int[] applied;

  CandidateCovariance(
      PendingCovariance.Sites candidates, PendingCovariance.Sites sites, double blur) {
    this.blur = blur;
    means = candidates.means();
    variances = candidates.variances().clone();
    noises = candidates.noises();
    siteVariances = sites.variances().clone();
    withSites = candidates.covariances(sites).get2DData();
    withCandidates = candidates.covariances(candidates).get2DData();
    jitter = JITTER * Arrays.stream(variances).max().orElseThrow();
    applied = new int[means.length];
  }

  double mean(int candidate) {
    return means[candidate];
  }

  double variance(int candidate) {
    return variances[candidate];
  }

  double[] siteVariances() {
    return siteVariances;
  }

  /** As {@link OneStepLookahead.Candidates#shifts}. */
  double[] shifts(int candidate) {
    return Vectors.times(
        1 / Math.sqrt(variances[candidate] + noises[candidate] + blur), row(candidate));
  }

  /** Allows for a run at this candidate. */
  void pick(int candidate) {
    double inverseSd = 1 / Math.sqrt(variances[candidate] + noises[candidate] + jitter);
    double[] column = withCandidates[candidate].clone();
    candidateFactors.forEach(u -> RowOps.addScaled(column, -u[candidate], u, column.length));
    siteFactors.add(removed(row(candidate), inverseSd, siteVariances));
    candidateFactors.add(removed(column, inverseSd, variances));
  }

  /**
   * Returns u, and takes its squares from the variances. Rounding must not take more than there is.
   */
  private static double[] removed(double[] covariances, double inverseSd, double[] variances) {
    double[] u = new double[variances.length];
    for (int i = 0; i < u.length; i++) {
      double most = Math.sqrt(variances[i]);
      u[i] = Math.max(-most, Math.min(most, covariances[i] * inverseSd));
      variances[i] = Math.max(0, variances[i] - u[i] * u[i]);
    }
    return u;
  }

  private double[] row(int candidate) {
    double[] row = withSites[candidate];
    for (int j = applied[candidate]; j < siteFactors.size(); j++) {
      RowOps.addScaled(row, -candidateFactors.get(j)[candidate], siteFactors.get(j), row.length);
    }
    applied[candidate] = siteFactors.size();
    return row;
  }
}
