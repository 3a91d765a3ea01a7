package dev.sonde.model.mcmc;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The kernel of asymptotically independent Markov sampling, with delayed rejection (Garbuno-Inigo,
 * DiazDelaO and Zuev, 2016). A candidate is drawn near a marker, and must be accepted locally,
 * against the marker, and then globally, against the chain. If it is not, a random-walk step is
 * tried. Each half of the population has the other as its markers, and for the shape of its steps:
 * with itself among them, a particle's proposal would depend on where it is, and the global ratio
 * would be wrong.
 *
 * @param scale of a step, in the population's standard deviations
 */
record AimsMove(double scale) implements PopulationMove {
  private static final double LOCAL_ACCEPTANCE = 0.3;

  /** The proposal's density costs a term per marker. */
  private static final int MOST_MARKERS = 128;

  private record Step(Particle particle, boolean acceptedLocally) {}

  static AimsMove in(int dimension) {
    return new AimsMove(Math.min(1, 2 / Math.sqrt(dimension)));
  }

  @Override
  public Swept sweep(
      List<Particle> particles, AnnealingTarget target, double beta, Seed seed, Parallel parallel) {

    int half = particles.size() / 2;
    List<Particle> markers = particles.subList(half, particles.size());
    List<Particle> moved = new ArrayList<>();
    long accepted = 0;
    for (List<Particle> chains : List.of(particles.subList(0, half), markers)) {
      MarkerKernel kernel = new MarkerKernel(target, beta, scale, markers);
      Seed branch = seed.branch(moved.size());
      List<Step> steps =
          parallel.map(chains.size(), i -> kernel.step(chains.get(i), branch.branch(i).rng()));
      accepted += steps.stream().filter(Step::acceptedLocally).count();
      markers = steps.stream().map(Step::particle).toList();
      moved.addAll(markers);
    }
    double rate = (double) accepted / particles.size();
    return new Swept(
        moved, new AimsMove(Math.min(2, scale * Math.exp(2 * (rate - LOCAL_ACCEPTANCE)))));
  }

  /** The step of one chain, for a fixed set of markers. */
  private static final class MarkerKernel {
    private final AnnealingTarget target;
    private final double beta;
    private final Cholesky spread;
    private final double scale;
    private final List<Particle> markers;
    private final double[][] whitened;

    MarkerKernel(AnnealingTarget target, double beta, double scale, List<Particle> others) {
      this.target = target;
      this.beta = beta;
      spread = SampleCovariance.of(others.stream().map(Particle::position).toList());
      this.scale = scale;
      int count = Math.min(MOST_MARKERS, others.size());
      markers =
          IntStream.range(0, count).mapToObj(j -> others.get(j * others.size() / count)).toList();
      whitened =
          markers.stream()
              .map(marker -> spread.solveLower(marker.position()))
              .toArray(double[][]::new);
    }

    Step step(Particle current, UniformRandomProvider rng) {
      Particle marker = markers.get(rng.nextInt(markers.size()));
      Particle first = near(marker, rng);
      if (!accept(first.tempered(beta) - marker.tempered(beta), rng)) {
        // This rejection did not depend on the chain, so the second try is plain Metropolis.
        Particle second = near(current, rng);
        return new Step(
            accept(second.tempered(beta) - current.tempered(beta), rng) ? second : current, false);
      }
      double firstWeight = logWeight(first);
      double global = firstWeight - logWeight(current);
      if (accept(global, rng)) {
        return new Step(first, true);
      }
      Particle second = near(current, rng);
      double ratio =
          second.isPossible()
              ? second.tempered(beta)
                  - current.tempered(beta)
                  + logRejection(firstWeight - logWeight(second))
                  - logRejection(global)
              : Double.NEGATIVE_INFINITY;
      return new Step(accept(ratio, rng) ? second : current, true);
    }

    private Particle near(Particle centre, UniformRandomProvider rng) {
      double[] step = spread.times(Vectors.normal(spread.order(), rng));
      return Particle.at(target, Vectors.plus(centre.position(), scale, step));
    }

    /** ln p(x) − ln p̂(x), where p̂(x) = Σⱼ q(x | markerⱼ)·min(1, p(x) / p(markerⱼ)). */
    private double logWeight(Particle particle) {
      double density = particle.tempered(beta);
      double[] here = spread.solveLower(particle.position());
      double[] terms = new double[whitened.length];
      double largest = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < terms.length; j++) {
        terms[j] =
            Math.min(0, density - markers.get(j).tempered(beta))
                - Points.squaredDistance(here, whitened[j]) / (2 * scale * scale);
        largest = Math.max(largest, terms[j]);
      }
      for (int j = 0; j < terms.length; j++) {
        terms[j] -= largest;
      }
      NumericBackend.rowOps().exp(terms, terms.length);
      return density - largest - Math.log(Arrays.stream(terms).sum());
    }

    /** ln(1 − min(1, eˣ)). */
    private static double logRejection(double logRatio) {
      return Math.log(-Math.expm1(Math.min(0, logRatio)));
    }

    /** NaN rejects. */
    private static boolean accept(double logRatio, UniformRandomProvider rng) {
      return Math.log(rng.nextDouble()) < logRatio;
    }
  }
}
