package dev.sonde.model.acquisition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * How much a run at c would lower the squared error at each of a fixed set of sites x: cov(x, c)² /
 * var(c), summed over the outputs.
 */
final class IntegratedVarianceReduction {
  /**
   * A candidate is taken to be this noisy, as a share of the mean variance. Otherwise one right
   * beside a run scores for the slope that it would reveal, which only the model believes in.
   */
  private static final double BLUR = 0.01;

  private record Part(PendingCovariance covariance, PendingCovariance.Sites sites, double blur) {}

  private final List<Part> parts = new ArrayList<>();
  private final double[] chances;
  private final double[] errors;

  /** A site counts by its chance of success: error where runs fail is of no interest. */
  IntegratedVarianceReduction(
      AcquisitionContext context, ServedOutputs outputs, double[][] points) {
    chances = context.successProbabilities(points);
    errors = new double[points.length];
    for (PendingCovariance covariance : outputs.all()) {
      PendingCovariance.Sites sites = covariance.at(points);
      Arrays.setAll(errors, i -> errors[i] + chances[i] * sites.variances()[i]);
      parts.add(
          new Part(
              covariance, sites, BLUR * Arrays.stream(sites.variances()).average().orElseThrow()));
    }
  }

  /** The squared error at each site before the run. */
  double[] errors() {
    return errors;
  }

  /** A row per candidate and a column per site. */
  double[][] by(double[][] points) {
    double[][] gains = new double[points.length][errors.length];
    double[] covariances = new double[errors.length];
    for (Part part : parts) {
      PendingCovariance.Sites candidates = part.covariance.at(points);
      DMatrixRMaj matrix = candidates.covariances(part.sites);
      for (int c = 0; c < points.length; c++) {
        System.arraycopy(matrix.data, c * errors.length, covariances, 0, errors.length);
        add(
            gains[c],
            covariances,
            1 / (candidates.variances()[c] + candidates.noises()[c] + part.blur));
      }
    }
    return gains;
  }

  private void add(double[] gains, double[] covariances, double precision) {
    for (int i = 0; i < gains.length; i++) {
      gains[i] += chances[i] * covariances[i] * covariances[i] * precision;
    }
  }
}
