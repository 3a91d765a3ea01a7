package dev.sonde.model.mcmc;

/** A position, with the two log-densities that annealing passes between. */
record Particle(double[] position, double logTarget, double logStart) {
  static Particle at(AnnealingTarget target, double[] position) {
    boolean inside = true;
    for (int k = 0; k < position.length; k++) {
      inside &= position[k] >= target.lower()[k] && position[k] <= target.upper()[k];
    }
    double value = inside ? target.at(position) : Double.NaN;
    return new Particle(
        position,
        Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY,
        target.logStart(position));
  }

  boolean isPossible() {
    return logTarget > Double.NEGATIVE_INFINITY;
  }

  /** At inverse temperature β > 0: start^(1−β)·target^β up to 1, and target^β beyond. */
  double tempered(double beta) {
    return beta >= 1 || !isPossible() ? beta * logTarget : logStart + beta * (logTarget - logStart);
  }
}
