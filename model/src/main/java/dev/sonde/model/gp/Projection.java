package dev.sonde.model.gp;

import org.ejml.data.DMatrixRMaj;

/** The joint law of a noise-free {@link GaussianProcess} at a fixed set of sites. */
public interface Projection {
  GaussianProcess.Marginals marginals();

  /** A row per site here and a column per site there. Both must come from the same process. */
  DMatrixRMaj covariances(Projection other);

  default int size() {
    return marginals().means().length;
  }

  default double mean(int site) {
    return marginals().means()[site];
  }

  default double variance(int site) {
    return marginals().variances()[site];
  }

  /** The variance that noise adds to a run at the site. */
  default double noise(int site) {
    return marginals().noises()[site];
  }
}
