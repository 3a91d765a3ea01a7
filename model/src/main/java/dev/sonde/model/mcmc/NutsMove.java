package dev.sonde.model.mcmc;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Cholesky;
import java.util.List;

/** A {@link Nuts} transition for each particle; the metric and the step follow the population. */
record NutsMove(Cholesky metric, double stepSize, int maxDepth) implements PopulationMove {
  /** {@code beta} must be 1. */
  @Override
  public Swept sweep(
      List<Particle> particles, AnnealingTarget target, double beta, Seed seed, Parallel parallel) {

    Nuts nuts = new Nuts(target, metric, stepSize, maxDepth);
    List<Nuts.Transition> steps =
        parallel.map(
            particles.size(), i -> nuts.step(particles.get(i).position(), seed.branch(i).rng()));
    double acceptance =
        steps.stream().mapToDouble(Nuts.Transition::acceptance).average().orElseThrow();
    List<double[]> positions = steps.stream().map(Nuts.Transition::position).toList();
    return new Swept(
        parallel.map(positions.size(), i -> Particle.at(target, positions.get(i))),
        new NutsMove(
            MassMatrix.learnt(metric, positions), Nuts.tuned(stepSize, acceptance, 1.5), maxDepth));
  }
}
