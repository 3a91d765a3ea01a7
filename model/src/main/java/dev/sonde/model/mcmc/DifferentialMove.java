package dev.sonde.model.mcmc;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Differential-evolution Metropolis (ter Braak, 2006): a step is a multiple of the difference of
 * two particles of the other half, so it has the shape of the target. Unlike {@link AimsMove} it
 * never proposes beside another particle, which in many dimensions seems a long move and adds no
 * variety.
 *
 * @param scale of a step, as a share of that difference
 */
record DifferentialMove(double scale) implements PopulationMove {
  private static final double ACCEPTANCE = 0.25;

  /** The share of steps that take the whole difference, and so can go from mode to mode. */
  private static final double JUMPS = 0.1;

  /** Keeps copies of a few particles from confining the steps to their span. */
  private static final double JITTER = 0.05;

  static DifferentialMove in(int dimension) {
    return new DifferentialMove(Math.min(1, 2.38 / Math.sqrt(2 * dimension)));
  }

  @Override
  public Swept sweep(
      List<Particle> particles, AnnealingTarget target, double beta, Seed seed, Parallel parallel) {
    int half = particles.size() / 2;
    List<Particle> others = particles.subList(half, particles.size());
    List<Particle> moved = new ArrayList<>();
    for (List<Particle> chains : List.of(particles.subList(0, half), others)) {
      List<double[]> guides = others.stream().map(Particle::position).toList();
      Cholesky spread = SampleCovariance.of(guides);
      Seed branch = seed.branch(moved.size());
      others =
          parallel.map(
              chains.size(),
              i -> {
                UniformRandomProvider rng = branch.branch(i).rng();
                Particle current = chains.get(i);
                Particle next = Particle.at(target, proposal(current, guides, spread, rng));
                return Math.log(rng.nextDouble()) < next.tempered(beta) - current.tempered(beta)
                    ? next
                    : current;
              });
      moved.addAll(others);
    }
    double rate =
        IntStream.range(0, moved.size())
            .map(i -> moved.get(i).equals(particles.get(i)) ? 0 : 1)
            .average()
            .orElseThrow();
    return new Swept(
        moved, new DifferentialMove(Math.min(1, scale * Math.exp(2 * (rate - ACCEPTANCE)))));
  }

  private double[] proposal(
      Particle current, List<double[]> guides, Cholesky spread, UniformRandomProvider rng) {
    double[] difference =
        Vectors.minus(
            guides.get(rng.nextInt(guides.size())), guides.get(rng.nextInt(guides.size())));
    double multiple = rng.nextDouble() < JUMPS ? 1 : scale * Math.exp(rng.nextDouble(-1.2, 0.8));
    return Vectors.plus(
        Vectors.plus(current.position(), multiple, difference),
        JITTER * scale,
        spread.times(Vectors.normal(spread.order(), rng)));
  }
}
