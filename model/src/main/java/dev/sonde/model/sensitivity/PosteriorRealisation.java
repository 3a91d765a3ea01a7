package dev.sonde.model.sensitivity;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.exact.KrigingProjection;
import dev.sonde.model.gp.exact.PointwiseKriging;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.DiscreteProbabilityCollectionSampler;

/**
 * One simulator that the runs allow: a member of the mixture, drawn by weight, that has also seen a
 * joint draw of its own process at further points. It holds the broad part of the emulator's error.
 */
final class PosteriorRealisation {
  private static final int FURTHER_POINTS = 96;

  private PosteriorRealisation() {}

  /** The further points are the first of these, which must be well spread. */
  static double[] at(Emulator emulator, double[][] points, UniformRandomProvider rng) {
    MixtureMember member =
        new DiscreteProbabilityCollectionSampler<>(
                rng,
                emulator.members(),
                emulator.members().stream().mapToDouble(m -> m.component().weight()).toArray())
            .sample();
    Kriging kriging = member.kriging();
    double[][] further = Arrays.copyOf(points, Math.min(FURTHER_POINTS, points.length));
    KrigingProjection projection = kriging.project(further);
    double[] errors =
        Cholesky.nearest(
                projection.covariances(projection),
                kriging.correlation().nugget() + Kriging.RESOLUTION)
            .times(Vectors.normal(further.length, rng));
    for (int i = 0; i < further.length; i++) {
      if (projection.variance(i) > 1e3 * Kriging.RESOLUTION) {
        kriging =
            kriging.condition(
                further[i], projection.mean(i) + Math.sqrt(member.processVariance()) * errors[i]);
      }
    }
    PointwiseKriging process = new PointwiseKriging(kriging);
    return Arrays.stream(points)
        .mapToDouble(point -> member.component().scale().fromLatent(process.mean(point)))
        .toArray();
  }
}
