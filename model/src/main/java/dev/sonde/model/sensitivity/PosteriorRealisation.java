package dev.sonde.model.sensitivity;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.linalg.JitteredCholesky;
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
    GaussianProcess process = member.process();
    double[][] further = Arrays.copyOf(points, Math.min(FURTHER_POINTS, points.length));
    Projection projection = process.project(further);
    double[] noises = new double[further.length];
    Arrays.setAll(noises, i -> projection.noise(i) + GaussianProcess.RESOLUTION);
    double[] errors =
        JitteredCholesky.withNoise(projection.covariances(projection), noises)
            .times(Vectors.normal(further.length, rng));
    for (int i = 0; i < further.length; i++) {
      if (projection.variance(i) > 1e3 * GaussianProcess.RESOLUTION) {
        process =
            process.condition(
                further[i], projection.mean(i) + Math.sqrt(member.processVariance()) * errors[i]);
      }
    }
    PointwiseProcess realisation = process.pointwise();
    return Arrays.stream(points)
        .mapToDouble(point -> member.component().scale().fromLatent(realisation.mean(point)))
        .toArray();
  }
}
