package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The {@link EmulatedResponse} of a scalar output. */
record ScalarResponse(Emulator emulator) implements EmulatedResponse {
  @Override
  public int cells() {
    return 1;
  }

  @Override
  public Sample runs(double[][] points, Seed seed, Parallel parallel) {
    return sample(draws(points, seed));
  }

  @Override
  public Sample realisations(List<double[][]> groups, Seed seed, Parallel parallel) {
    return sample(paths(groups, seed, parallel));
  }

  double[] draws(double[][] points, Seed seed) {
    UniformRandomProvider rng = seed.rng();
    return emulator.predict(points).stream()
        .mapToDouble(prediction -> prediction.draw(rng))
        .toArray();
  }

  double[] paths(List<double[][]> groups, Seed seed, Parallel parallel) {
    return parallel
        .map(
            groups.size(),
            g -> PosteriorRealisation.at(emulator, groups.get(g), seed.branch(g).rng()))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static Sample sample(double[] values) {
    return (from, to) -> new double[][] {values.clone()};
  }
}
