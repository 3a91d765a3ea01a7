package dev.sonde.model.mcmc;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.RowOps;
import java.util.List;

/** The covariance of a cloud of points, which gives a sampler's steps their shape. */
final class SampleCovariance {
  private SampleCovariance() {}

  /** Never singular: its correlations are shrunk slightly, and more where the points are few. */
  static Cholesky of(List<double[]> points) {
    double[][] covariance = covariance(points);
    double kept = points.size() >= 4 * covariance.length ? 1 - 1e-4 : 0.8;
    for (int i = 0; i < covariance.length; i++) {
      for (int j = 0; j < i; j++) {
        covariance[i][j] *= kept;
      }
      covariance[i][i] += 1e-12;
    }
    return Cholesky.of(covariance).orElseThrow();
  }

  static Cholesky isotropic(int dimension, double sd) {
    double[][] covariance = new double[dimension][];
    for (int i = 0; i < dimension; i++) {
      covariance[i] = new double[i + 1];
      covariance[i][i] = sd * sd;
    }
    return Cholesky.of(covariance).orElseThrow();
  }

  static double[] mean(List<double[]> points) {
    double[] mean = new double[points.get(0).length];
    points.forEach(point -> RowOps.addScaled(mean, 1.0 / points.size(), point, mean.length));
    return mean;
  }

  /** The lower triangle, with the divisor n − 1. */
  static double[][] covariance(List<double[]> points) {
    double[] mean = mean(points);
    double[][] covariance = new double[mean.length][];
    for (int i = 0; i < mean.length; i++) {
      covariance[i] = new double[i + 1];
      for (double[] point : points) {
        for (int j = 0; j <= i; j++) {
          covariance[i][j] += (point[i] - mean[i]) * (point[j] - mean[j]) / (points.size() - 1);
        }
      }
    }
    return covariance;
  }
}
