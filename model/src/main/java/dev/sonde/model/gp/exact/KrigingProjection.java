package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.linalg.NumericBackend;
import org.ejml.data.DMatrixRMaj;

/**
 * With v = L⁻¹k and u = R⁻ᵀf − Qᵀv, the covariance of two sites under {@link Kriging} is r − vᵀv′ +
 * uᵀu′.
 *
 * @param explained a row v per site
 * @param trendError a row u per site
 */
record KrigingProjection(
    ProductKernel kernel,
    double[][] columns,
    DMatrixRMaj explained,
    DMatrixRMaj trendError,
    GaussianProcess.Marginals marginals)
    implements Projection {
  @Override
  public DMatrixRMaj covariances(Projection sites) {
    KrigingProjection other = (KrigingProjection) sites;
    int width = other.size();
    DMatrixRMaj covariances = new DMatrixRMaj(size(), width);
    double[] row = new double[width];
    for (int i = 0; i < size(); i++) {
      kernel.row(columns, i, other.columns, width, row);
      System.arraycopy(row, 0, covariances.data, i * width, width);
    }
    NumericBackend.algebra().addProduct(-1, explained, other.explained, covariances);
    NumericBackend.algebra().addProduct(1, trendError, other.trendError, covariances);
    return covariances;
  }
}
