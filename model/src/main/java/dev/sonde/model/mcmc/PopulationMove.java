package dev.sonde.model.mcmc;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.List;

/** A Markov kernel for a whole population, with the tuning that it has found so far. */
interface PopulationMove {
  record Swept(List<Particle> particles, PopulationMove tuned) {}

  /** One step for every particle, which leaves the target at inverse temperature β invariant. */
  Swept sweep(
      List<Particle> particles, AnnealingTarget target, double beta, Seed seed, Parallel parallel);
}
