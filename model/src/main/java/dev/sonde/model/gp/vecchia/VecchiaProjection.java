package dev.sonde.model.gp.vecchia;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Projection;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The joint law of a {@link Vecchia} process at some sites. */
record VecchiaProjection(VecchiaSite[] sites, GaussianProcess.Marginals marginals)
    implements Projection {
  static GaussianProcess.Marginals marginals(VecchiaSite[] sites) {
    return new GaussianProcess.Marginals(
        Arrays.stream(sites).mapToDouble(VecchiaSite::mean).toArray(),
        Arrays.stream(sites).mapToDouble(VecchiaSite::variance).toArray(),
        Arrays.stream(sites).mapToDouble(VecchiaSite::noise).toArray());
  }

  @Override
  public DMatrixRMaj covariances(Projection projection) {
    VecchiaSite[] others = ((VecchiaProjection) projection).sites;
    DMatrixRMaj covariances = new DMatrixRMaj(sites.length, others.length);
    for (int i = 0; i < sites.length; i++) {
      for (int j = 0; j < others.length; j++) {
        covariances.data[i * others.length + j] = sites[i].covariance(others[j]);
      }
    }
    return covariances;
  }
}
