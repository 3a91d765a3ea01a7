package dev.sonde.model.gp.vecchia;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.space.Points;

/**
 * A {@link Vecchia} process at one point. Two points' errors are alike only as far as they rest on
 * the same runs. Working that out would cost m² for each pair, so their correlation is taken to be
 * Paciorek's (2hh′ / (h² + h′²))^(d/2) exp(−r² / (h² + h′²)), which is positive definite.
 *
 * @param squaredRange h², to the farthest of the runs that the mean mostly rests on
 */
record VecchiaSite(
    double mean, double variance, double noise, double[] coordinates, double squaredRange)
    implements PointwiseProcess.Site {
  /** A mean rests on at least so many runs; with noise, on about noise ÷ variance of them. */
  private static final int FEWEST_RUNS = 4;

  static VecchiaSite of(ResidualRuns runs, double[] point, Vecchia.Tuning tuning) {
    double[] coordinates = runs.kernel().coordinates(point);
    return of(runs, point, coordinates, runs.nearest(coordinates, tuning.neighbours()), tuning);
  }

  /** Given these runs, the nearest first. */
  static VecchiaSite of(
      ResidualRuns runs,
      double[] point,
      double[] coordinates,
      int[] nearest,
      Vecchia.Tuning tuning) {
    PointwiseProcess.Site local = runs.kriged(nearest).pointwise().site(point);
    double noise = runs.noise().varianceAt(point) + local.noise();
    double rested = Math.max(FEWEST_RUNS, noise / (local.variance() + GaussianProcess.RESOLUTION));
    double[] farthest = runs.get(nearest[(int) Math.min(nearest.length, rested) - 1]).coordinates();
    return new VecchiaSite(
        runs.anchorMean().at(point) + local.mean(),
        tuning.variance(local.variance()),
        noise,
        coordinates,
        Math.max(1e-100, Points.squaredDistance(coordinates, farthest)));
  }

  double covariance(VecchiaSite other) {
    double sum = squaredRange + other.squaredRange;
    double exponent = -Points.squaredDistance(coordinates, other.coordinates) / sum;
    // Most pairs are far apart, and this spares them the logarithm.
    return exponent < -30
        ? 0
        : Math.sqrt(variance * other.variance)
            * Math.exp(
                exponent
                    + coordinates.length
                        / 4.0
                        * Math.log(4 * (squaredRange / sum) * (other.squaredRange / sum)));
  }
}
