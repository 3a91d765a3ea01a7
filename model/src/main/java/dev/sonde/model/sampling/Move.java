package dev.sonde.model.sampling;

import java.util.List;

/** A Markov kernel for a whole population, with the tuning that it has found so far. */
interface Move {
  record Swept(List<Particle> particles, Move tuned) {}

  /** One step for every particle, which leaves the target at inverse temperature β invariant. */
  Swept sweep(List<Particle> particles, Target target, double beta, Seed seed, Parallel parallel);
}
