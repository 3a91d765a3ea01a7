package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.kernel.Correlation;
import dev.sonde.model.linalg.NumericBackend;
import org.ejml.data.DMatrixRMaj;

/**
 * A conditional process at a set of sites. With v = L⁻¹k and u = R⁻ᵀf − Qᵀv, the covariance of two
 * sites is r − vᵀv′ + uᵀu′, as a ratio to the process variance and without the nugget.
 */
public final class KrigingProjection {
  private final Correlation correlation;
  private final double[][] columns;
  private final DMatrixRMaj explained;
  private final DMatrixRMaj trendError;
  private final double[] means;
  private final double[] variances;

  KrigingProjection(
      Correlation correlation,
      double[][] columns,
      DMatrixRMaj explained,
      DMatrixRMaj trendError,
      double[] means,
      double[] variances) {
    this.correlation = correlation;
    this.columns = columns;
    this.explained = explained;
    this.trendError = trendError;
    this.means = means;
    this.variances = variances;
  }

  public int size() {
    return means.length;
  }

  public double mean(int site) {
    return means[site];
  }

  /** Never negative. */
  public double variance(int site) {
    return variances[site];
  }

  /** The variance of a run made at the site: with the nugget. */
  public double runVariance(int site) {
    return variances[site] + correlation.nugget();
  }

  /** A row per site here and a column per site there; both are of the same process. */
  public DMatrixRMaj covariances(KrigingProjection other) {
    int width = other.size();
    DMatrixRMaj covariances = new DMatrixRMaj(size(), width);
    double[] row = new double[width];
    for (int i = 0; i < size(); i++) {
      correlation.row(columns, i, other.columns, width, row);
      System.arraycopy(row, 0, covariances.data, i * width, width);
    }
    NumericBackend.algebra().addProduct(-1, explained, other.explained, covariances);
    NumericBackend.algebra().addProduct(1, trendError, other.trendError, covariances);
    return covariances;
  }
}
