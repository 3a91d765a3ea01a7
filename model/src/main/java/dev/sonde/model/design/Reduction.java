package dev.sonde.model.design;

import dev.sonde.model.kriging.Kriging;
import dev.sonde.model.kriging.Projection;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * How much a run at c would lower the squared error at each of a fixed set of sites x: cov(x, c)² /
 * var(c), weighted and summed over the outlooks.
 */
final class Reduction {
  private record Part(Kriging kriging, Projection sites, double[] stakes, double blur) {}

  /**
   * A candidate is taken to be this noisy, as a share of the mean variance. Otherwise one right
   * beside a run scores for the slope that it would reveal, which only the model believes in.
   */
  private static final double BLUR = 0.01;

  private final List<Part> parts = new ArrayList<>();
  private final double[] errors;

  /** A site counts by its chance of success: error where runs fail is of no interest. */
  Reduction(Situation situation, List<Outlook> outlooks, double[][] sites) {
    double[] chances = situation.chances(sites);
    errors = new double[sites.length];
    for (Outlook outlook : outlooks) {
      Projection projection = outlook.kriging().project(sites);
      double[] stakes = outlook.stakes(projection);
      double variance = 0;
      for (int i = 0; i < sites.length; i++) {
        variance += projection.variance(i) / sites.length;
        stakes[i] *= chances[i];
        errors[i] += stakes[i] * projection.variance(i);
      }
      parts.add(
          new Part(outlook.kriging(), projection, stakes, BLUR * variance + Kriging.RESOLUTION));
    }
  }

  /** The squared error at each site before the run. */
  double[] errors() {
    return errors;
  }

  /** A row per candidate and a column per site. */
  double[][] by(double[][] candidates) {
    double[][] gains = new double[candidates.length][errors.length];
    double[] covariances = new double[errors.length];
    for (Part part : parts) {
      Projection projection = part.kriging().project(candidates);
      DMatrixRMaj matrix = projection.covariances(part.sites());
      for (int c = 0; c < candidates.length; c++) {
        System.arraycopy(matrix.data, c * errors.length, covariances, 0, errors.length);
        add(gains[c], covariances, part.stakes(), 1 / (projection.runVariance(c) + part.blur()));
      }
    }
    return gains;
  }

  private static void add(double[] gains, double[] covariances, double[] stakes, double precision) {
    for (int i = 0; i < gains.length; i++) {
      gains[i] += stakes[i] * covariances[i] * covariances[i] * precision;
    }
  }
}
