package dev.sonde.model.mcmc;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.space.Points;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A standing sample that follows its target as the data grow: it is reweighted, resampled and
 * moved. Only if the weights collapse is it drawn afresh.
 *
 * @param beta the inverse temperature that the particles are at
 * @param trusted whether they came from a converged run, and have kept moving since
 * @param stale whether {@code target} is newer than the particles
 */
record ParticlePopulation(
    AnnealingTarget target,
    List<Particle> particles,
    PopulationMove move,
    double beta,
    double logEvidence,
    boolean trusted,
    int updates,
    boolean stale,
    Restart restart,
    Seed seed)
    implements IncrementalTask<AnnealingTarget, Draws> {
  /** The share of effective particles below which the weights have collapsed. */
  private static final double COLLAPSE = 0.1;

  /** A sample that is not sound is drawn afresh after this many updates. */
  private static final int MOST_UNTRUSTED_UPDATES = 10;

  private static final int GROUPS = 4;

  interface Restart {
    IncrementalTask<AnnealingTarget, Draws> on(AnnealingTarget target, double[] centre, Seed seed);
  }

  static ParticlePopulation standing(
      AnnealingTarget target,
      List<Particle> particles,
      PopulationMove move,
      boolean trusted,
      Restart restart,
      Seed seed) {
    return new ParticlePopulation(
        target, particles, move, 1, Double.NaN, trusted, 0, false, restart, seed);
  }

  ParticlePopulation with(List<Particle> others, boolean isTrusted) {
    return new ParticlePopulation(
        target, others, move, beta, logEvidence, isTrusted, updates, stale, restart, seed);
  }

  @Override
  public ParticlePopulation carriedTo(AnnealingTarget newer) {
    return new ParticlePopulation(
        newer, particles, move, beta, logEvidence, trusted, updates, true, restart, seed);
  }

  @Override
  public boolean settled() {
    return !stale;
  }

  @Override
  public IncrementalTask<AnnealingTarget, Draws> advance(Parallel parallel) {
    List<Particle> rescored =
        parallel.map(particles.size(), i -> Particle.at(target, particles.get(i).position()));
    ImportanceWeights weights =
        ImportanceWeights.ofLogs(
            IntStream.range(0, particles.size())
                .mapToDouble(i -> rescored.get(i).tempered(beta) - particles.get(i).tempered(beta))
                .toArray());
    if (!(weights.effectiveShare() >= COLLAPSE)
        || (!trusted && updates >= MOST_UNTRUSTED_UPDATES)) {
      return restart.on(
          target,
          rescored.stream()
              .max(Comparator.comparingDouble(Particle::logTarget))
              .orElseThrow()
              .position(),
          seed.branch("afresh"));
    }
    // The more diversity the resampling costs, the farther the particles must go to regain it.
    double distance = Math.max(0.02, 0.6 * (1 - weights.effectiveShare()));
    return new ParticlePopulation(
            target,
            rescored,
            move,
            beta,
            beta == 1 ? logEvidence : Double.NaN,
            trusted,
            updates + 1,
            false,
            restart,
            seed)
        .moved(weights, beta, distance, parallel);
  }

  /**
   * Resamples, then sweeps until the particles have gone this far: 0 is nowhere, and 1 as far as an
   * independent draw would be. All go equally long, since lengths by weight would bias the sample.
   */
  ParticlePopulation moved(
      ImportanceWeights weights, double nextBeta, double distance, Parallel parallel) {
    List<Particle> from = weights.resample(particles, seed.branch("resample").rng());
    Cholesky spread = SampleCovariance.of(from.stream().map(Particle::position).toList());
    PopulationMove.Swept swept = new PopulationMove.Swept(from, move);
    double gone = 0;
    for (int sweep = 0;
        gone < distance && sweep < 3 + distance * (20 + 4 * spread.order());
        sweep++) {
      swept =
          swept.tuned().sweep(swept.particles(), target, nextBeta, seed.branch(sweep), parallel);
      gone = distance(from, swept.particles(), spread);
    }
    double evidence = nextBeta <= 1 ? logEvidence + weights.logMean() : logEvidence;
    return new ParticlePopulation(
        target,
        swept.particles(),
        swept.tuned(),
        nextBeta,
        evidence,
        trusted && gone > distance / 10,
        updates,
        false,
        restart,
        seed.branch("next"));
  }

  private static double distance(List<Particle> from, List<Particle> to, Cholesky spread) {
    return IntStream.range(0, from.size())
            .mapToDouble(
                i ->
                    Points.squaredDistance(
                        spread.solveLower(from.get(i).position()),
                        spread.solveLower(to.get(i).position())))
            .average()
            .orElseThrow()
        / (2 * spread.order());
  }

  /**
   * Copies of one particle lie side by side, so quarters of the population serve as chains: where
   * the moves have not made up for the resampling, neighbours are correlated and the quarters
   * differ.
   */
  @Override
  public Draws result(Parallel parallel) {
    List<double[]> positions = particles.stream().map(Particle::position).toList();
    int length = positions.size() / GROUPS;
    Convergence convergence =
        Convergence.of(
            IntStream.range(0, GROUPS)
                .mapToObj(group -> positions.subList(group * length, (group + 1) * length))
                .toList());
    return new Draws(
        positions, trusted ? convergence : convergence.notMixing(), logEvidence, updates);
  }
}
