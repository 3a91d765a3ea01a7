package dev.sonde.model.gp.vecchia;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** A {@link Vecchia} process one point at a time. Its mean costs as much as a site. */
record PointwiseVecchia(ResidualRuns runs, Vecchia.Tuning tuning) implements PointwiseProcess {
  @Override
  public double mean(double[] point) {
    return site(point).mean();
  }

  @Override
  public VecchiaSite site(double[] point) {
    return VecchiaSite.of(runs, point, tuning);
  }

  /** With the neighbours held. */
  @Override
  public GaussianProcess.Gradient gradient(double[] point) {
    PointwiseProcess kriged =
        runs.kriged(runs.nearest(runs.kernel().coordinates(point), tuning.neighbours()))
            .pointwise();
    GaussianProcess.Gradient local = kriged.gradient(point);
    return new GaussianProcess.Gradient(
        Vectors.plus(local.mean(), 1, runs.anchorMean().gradient(point)),
        Vectors.times(tuning.varianceSlope(kriged.site(point).variance()), local.variance()));
  }

  @Override
  public Group group(Site... sites) {
    return new Group() {
      @Override
      public double[] covariances(Site site) {
        return Arrays.stream(sites)
            .mapToDouble(own -> ((VecchiaSite) own).covariance((VecchiaSite) site))
            .toArray();
      }

      @Override
      public ToDoubleFunction<double[]> blend(double[] a, Blend blend) {
        return point -> {
          Site site = site(point);
          return blend.of(site.mean(), Vectors.dot(a, covariances(site)));
        };
      }
    };
  }
}
