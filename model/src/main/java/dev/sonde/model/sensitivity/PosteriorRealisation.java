package dev.sonde.model.sensitivity;

import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.Regimes;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.DiscreteProbabilityCollectionSampler;

/**
 * One simulator that the runs allow: for each regime a member of the mixture, drawn by weight, that
 * has also seen a joint draw of its own process at further points; and borders drawn in the same
 * way. It holds the broad part of the emulator's error.
 */
final class PosteriorRealisation {
  private static final int FURTHER_POINTS = 96;

  private PosteriorRealisation() {}

  /** The further points are the first of these, which must be well spread. */
  static double[] at(Emulator emulator, double[][] points, UniformRandomProvider rng) {
    List<double[]> regimes =
        emulator.regimes().stream()
            .map(regime -> of(regime.members(), emulator.structure().bounds(), points, rng))
            .toList();
    if (regimes.size() == 1) {
      return regimes.get(0);
    }
    // The regime with the highest rank at a point holds it.
    List<double[]> ranks = new ArrayList<>();
    if (emulator.classifier().isPresent()) {
      emulator
          .classifier()
          .get()
          .processes()
          .forEach(process -> ranks.add(path(process, 1, points, rng)));
      if (ranks.size() == 1) {
        ranks.add(new double[points.length]);
      }
    } else {
      int sign = emulator.structure().border().orElseThrow() == Regimes.Border.GREATEST ? 1 : -1;
      regimes.forEach(values -> ranks.add(Vectors.times(sign, values)));
    }
    return IntStream.range(0, points.length)
        .mapToDouble(
            i ->
                regimes
                    .get(
                        IntStream.range(0, regimes.size())
                            .reduce((a, b) -> ranks.get(b)[i] > ranks.get(a)[i] ? b : a)
                            .orElseThrow())[i])
        .toArray();
  }

  private static double[] of(
      List<MixtureMember> members, Bounds bounds, double[][] points, UniformRandomProvider rng) {
    MixtureMember member =
        new DiscreteProbabilityCollectionSampler<>(
                rng, members, members.stream().mapToDouble(m -> m.component().weight()).toArray())
            .sample();
    return Arrays.stream(path(member.process(), member.processVariance(), points, rng))
        .map(latent -> member.component().scale().fromLatent(latent, bounds))
        .toArray();
  }

  private static double[] path(
      GaussianProcess fitted, double variance, double[][] points, UniformRandomProvider rng) {
    GaussianProcess process = fitted;
    double[][] further = Arrays.copyOf(points, Math.min(FURTHER_POINTS, points.length));
    Projection projection = process.project(further);
    double[] noises = new double[further.length];
    boolean whole = further.length == points.length;
    Arrays.setAll(noises, i -> (whole ? 0 : projection.noise(i)) + GaussianProcess.RESOLUTION);
    double[] errors =
        JitteredCholesky.withNoise(projection.covariances(projection), noises)
            .times(Vectors.normal(further.length, rng));
    if (whole) {
      return Vectors.plus(projection.marginals().means(), Math.sqrt(variance), errors);
    }
    for (int i = 0; i < further.length; i++) {
      if (projection.variance(i) > 1e3 * GaussianProcess.RESOLUTION) {
        process =
            process.condition(further[i], projection.mean(i) + Math.sqrt(variance) * errors[i]);
      }
    }
    return Arrays.stream(points).mapToDouble(process.pointwise()::mean).toArray();
  }
}
