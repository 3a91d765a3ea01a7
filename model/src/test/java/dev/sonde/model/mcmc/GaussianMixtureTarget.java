package dev.sonde.model.mcmc;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A sum of round normal densities, each with a known mass, on the box [−20, 20]ᵈ. */
record GaussianMixtureTarget(List<Blob> blobs) implements AnnealingTarget {
  record Blob(double mass, double sd, double... centre) {
    double at(double[] x) {
      return mass
          * Math.exp(-Points.squaredDistance(x, centre) / (2 * sd * sd))
          / Math.pow(sd * Math.sqrt(2 * Math.PI), x.length);
    }
  }

  static GaussianMixtureTarget of(Blob... blobs) {
    return new GaussianMixtureTarget(List.of(blobs));
  }

  @Override
  public double[] lower() {
    return Arrays.stream(blobs.get(0).centre).map(x -> -20).toArray();
  }

  @Override
  public double[] upper() {
    return Arrays.stream(lower()).map(x -> -x).toArray();
  }

  @Override
  public double at(double[] x) {
    return Math.log(blobs.stream().mapToDouble(blob -> blob.at(x)).sum());
  }

  @Override
  public double at(double[] x, double[] gradient) {
    Arrays.setAll(
        gradient,
        k ->
            blobs.stream()
                    .mapToDouble(blob -> blob.at(x) * (blob.centre[k] - x[k]) / (blob.sd * blob.sd))
                    .sum()
                / Math.exp(at(x)));
    return at(x);
  }

  @Override
  public double[] drawStart(UniformRandomProvider rng) {
    return rng.doubles(lower().length, -20, 20).toArray();
  }

  @Override
  public double logStart(double[] x) {
    return -x.length * Math.log(40);
  }
}
