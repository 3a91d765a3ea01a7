package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;

/** The mean of a {@link Kriging}, kᵀPy + fᵀβ̂. It costs O(n), and holds no factor. */
public record KrigingMean(
    ProductKernel kernel,
    double[][] columns,
    double[] weights,
    Trend trend,
    double[] coefficients) {
  public double at(double[] point) {
    double[] k = new double[weights.length];
    kernel.correlations(columns, k.length, kernel.features(point), k);
    return RowOps.dot(k, weights, k.length) + Vectors.dot(trend.at(point), coefficients);
  }

  /** Goes run by run, so that the loops are over the points, and long. */
  public double[] at(double[][] points) {
    double[][] sites = kernel.columns(points);
    double[] means = new double[points.length];
    double[] k = new double[points.length];
    for (int i = 0; i < weights.length; i++) {
      kernel.row(columns, i, sites, k.length, k);
      RowOps.addScaled(means, weights[i], k, k.length);
    }
    Arrays.setAll(means, j -> means[j] + Vectors.dot(trend.at(points[j]), coefficients));
    return means;
  }

  public double[] gradient(double[] point) {
    return Vectors.plus(
        kernel.inputGradient(point, columns, weights), 1, trend.gradient(point, coefficients));
  }
}
