package dev.sonde.model.gp;

import java.util.function.ToDoubleFunction;

/**
 * A {@link GaussianProcess} for a sampler or an optimiser, which asks about one point at a time.
 * Immutable.
 */
public interface PointwiseProcess {
  /** The process at one point, with whatever its covariances with other sites need. */
  interface Site {
    double mean();

    /** Of the noise-free process. */
    double variance();

    /** The variance that noise adds to a run here. */
    double noise();
  }

  /** Sites that many points are to be compared with. */
  interface Group {
    /** Of this site with each of the group's. */
    double[] covariances(Site site);

    /** The function x ↦ blend(mean at x, Σ aᵢ cov(x, siteᵢ)), about as cheap as the mean alone. */
    ToDoubleFunction<double[]> blend(double[] a, Blend blend);
  }

  /** A function of the process's mean at a point and of a sum of covariances there. */
  interface Blend {
    double of(double mean, double covariances);
  }

  /** Far cheaper than {@link #site}. */
  double mean(double[] point);

  Site site(double[] point);

  /** The sites must come from this view. */
  Group group(Site... sites);

  GaussianProcess.Gradient gradient(double[] point);
}
