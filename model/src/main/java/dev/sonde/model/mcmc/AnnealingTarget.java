package dev.sonde.model.mcmc;

import org.apache.commons.rng.UniformRandomProvider;

/** A density to sample, with a broad and normalised one that annealing can start from. */
public interface AnnealingTarget extends LogDensity {
  /** May fall outside the box, where the target is zero. */
  double[] drawStart(UniformRandomProvider rng);

  double logStart(double[] position);
}
