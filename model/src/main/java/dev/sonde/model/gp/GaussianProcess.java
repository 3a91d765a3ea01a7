package dev.sonde.model.gp;

/**
 * A Gaussian process with fixed hyper-parameters that has seen some runs: all that criteria,
 * fields, sensitivity analyses and goals know of one member of an emulator. Immutable, so threads
 * may share it.
 *
 * <p>Points are in the unit cube, and values on the member's latent scale. Every variance is a
 * ratio to the process variance σ², which {@link ProcessVariance} estimates.
 */
public interface GaussianProcess {
  /** The least variance that double precision can tell from zero here. */
  double RESOLUTION = 1e-13;

  /**
   * The process at each point by itself.
   *
   * @param variances of the noise-free process; never negative
   * @param noises the variance that noise adds to a run at each point
   */
  record Marginals(double[] means, double[] variances, double[] noises) {
    /** The variance of a run at this point. */
    public double runVariance(int point) {
      return variances[point] + noises[point];
    }
  }

  /** The derivatives by each input, at one point, of the mean and the noise-free variance. */
  record Gradient(double[] mean, double[] variance) {}

  /**
   * One run at each point as the other points predict it, noise included. NaN where they cannot
   * say.
   */
  record LeaveOneOut(double[] means, double[] variances) {}

  /** Cheaper than {@link #project}, since it keeps nothing for covariances. */
  Marginals marginals(double[][] points);

  /** The means alone, which may be far cheaper. */
  default double[] means(double[][] points) {
    return marginals(points).means();
  }

  /** The joint law at these points, which gives covariances. */
  Projection project(double[][] points);

  /** A view for callers that ask about one point at a time. Keep it: making it has a cost. */
  PointwiseProcess pointwise();

  /** For one point; for many, keep {@link #pointwise} and ask that. */
  default Gradient gradient(double[] point) {
    return pointwise().gradient(point);
  }

  /** This process, having also seen one more run. */
  GaussianProcess condition(double[] point, double value);

  /** In the order that the values were seen. */
  LeaveOneOut leaveOneOut();

  /** The variance that noise adds to a run at this point. */
  double noiseVariance(double[] point);

  /** The number of values that it has seen; each may be the mean of repeated runs. */
  int size();

  /** The number of runs behind those values. */
  int runs();

  /** The number of trend coefficients that were estimated from the runs. */
  int trendSize();

  /** The generalised sum of squares of the runs about the trend, from which σ² is estimated. */
  double residualSquares();
}
