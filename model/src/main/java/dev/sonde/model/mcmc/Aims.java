package dev.sonde.model.mcmc;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Parallel asymptotically independent Markov sampling: a population annealed from the target's
 * broad start, a level per slice. Each temperature is the one that leaves half of the particles
 * effective. On new data it goes on as a {@link ParticlePopulation}.
 */
public final class Aims implements IncrementalTask<AnnealingTarget, Draws> {
  private static final double EFFECTIVE_SHARE = 0.5;
  private static final double LEVEL_DISTANCE = 0.4;
  private static final double FINAL_DISTANCE = 0.7;
  private static final double THOROUGH_DISTANCE = 0.95;
  private static final int MOST_LEVELS = 200;
  private static final int SWEEPS_PER_AIMS_MOVE = 3;

  /** On to the modes, the objective's coefficient of variation must fall to this share. */
  private static final double SHRINKAGE = 0.1;

  /** The distances are how far the particles move: at each level, and at temperature 1. */
  private record Method(
      IntFunction<PopulationMove> move, boolean toModes, double levelDistance, double distance) {}

  private final ParticlePopulation population;
  private final int size;
  private final Method method;
  private final int level;
  private final double firstVariation;

  private Aims(
      ParticlePopulation population, int size, Method method, int level, double firstVariation) {
    this.population = population;
    this.size = size;
    this.method = method;
    this.level = level;
    this.firstVariation = firstVariation;
  }

  /** Stops at temperature 1 with a sample of the target, unless it is to go on {@code toModes}. */
  public static IncrementalTask<AnnealingTarget, Draws> of(
      AnnealingTarget target, int size, boolean toModes, Seed seed) {
    return of(
        target,
        size,
        new Method(
            AimsMove::in, toModes, LEVEL_DISTANCE, toModes ? LEVEL_DISTANCE : FINAL_DISTANCE),
        seed);
  }

  /** With {@link DifferentialMove}s, for a target of any dimension that has no gradient. */
  public static IncrementalTask<AnnealingTarget, Draws> differential(
      AnnealingTarget target, int size, Seed seed) {
    return of(
        target,
        size,
        new Method(DifferentialMove::in, false, LEVEL_DISTANCE, FINAL_DISTANCE),
        seed);
  }

  /**
   * The same, for draws that are themselves the answer. A population lags behind its temperature,
   * and so is a little too wide until it has all but forgotten the last resampling.
   */
  public static IncrementalTask<AnnealingTarget, Draws> thorough(
      AnnealingTarget target, int size, Seed seed) {
    return of(
        target,
        size,
        new Method(DifferentialMove::in, false, FINAL_DISTANCE, THOROUGH_DISTANCE),
        seed);
  }

  /**
   * The same draws after so many more moves each. Where the target is curved, or narrow in places,
   * copies of one particle stay together for far longer than the average move shows. Some of the
   * moves are {@link AimsMove}s, which pass between modes of different shapes.
   */
  public static Draws prolonged(
      AnnealingTarget target, Draws draws, int sweeps, Seed seed, Parallel parallel) {
    List<double[]> from = draws.positions();
    List<Particle> particles = parallel.map(from.size(), i -> Particle.at(target, from.get(i)));
    int dimension = target.lower().length;
    PopulationMove[] moves = {AimsMove.in(dimension), DifferentialMove.in(dimension)};
    for (int sweep = 0; sweep < sweeps; sweep++) {
      int turn = sweep % SWEEPS_PER_AIMS_MOVE == 0 ? 0 : 1;
      PopulationMove.Swept swept =
          moves[turn].sweep(particles, target, 1, seed.branch(sweep), parallel);
      particles = swept.particles();
      moves[turn] = swept.tuned();
    }
    return new Draws(
        particles.stream().map(Particle::position).toList(),
        draws.convergence(),
        draws.logEvidence(),
        draws.updates());
  }

  private static IncrementalTask<AnnealingTarget, Draws> of(
      AnnealingTarget target, int size, Method method, Seed seed) {
    ParticlePopulation.Restart restart = (next, centre, branch) -> of(next, size, method, branch);
    return new Aims(
        new ParticlePopulation(
            target,
            List.of(),
            method.move.apply(target.lower().length),
            0,
            0,
            true,
            0,
            false,
            restart,
            seed),
        size,
        method,
        0,
        Double.NaN);
  }

  @Override
  public IncrementalTask<AnnealingTarget, Draws> advance(Parallel parallel) {
    if (level == 0) {
      AnnealingTarget target = population.target();
      List<Particle> drawn =
          parallel.map(
              size,
              i ->
                  Particle.at(
                      target, target.drawStart(population.seed().branch("start").branch(i).rng())));
      return new Aims(population.with(drawn, true), size, method, 1, variation(drawn));
    }
    double beta = nextBeta();
    ParticlePopulation moved =
        population
            .with(population.particles(), true)
            .moved(
                weights(beta), beta, beta == 1 ? method.distance : method.levelDistance, parallel);
    return new Aims(moved, size, method, level + 1, firstVariation);
  }

  @Override
  public boolean settled() {
    boolean cold =
        population.beta() >= 1
            && (!method.toModes || variation(population.particles()) <= SHRINKAGE * firstVariation);
    return cold || level > MOST_LEVELS || (level > 0 && possibleShare() == 0);
  }

  @Override
  public Draws result(Parallel parallel) {
    return population
        .with(population.particles(), population.trusted() && population.beta() >= 1)
        .result(parallel);
  }

  @Override
  public IncrementalTask<AnnealingTarget, Draws> carriedTo(AnnealingTarget newer) {
    return population.beta() >= 1
        ? population
            .with(population.particles(), result(Parallel.SERIAL).convergence().mixing())
            .carriedTo(newer)
        : of(newer, size, method, population.seed());
  }

  /** By bisection on the log of the increment. It lands on 1 exactly, for the evidence. */
  private double nextBeta() {
    double beta = population.beta();
    double limit = beta < 1 ? 1 : 100 * beta;
    double wanted = EFFECTIVE_SHARE * possibleShare();
    if (weights(limit).effectiveShare() >= wanted) {
      return limit;
    }
    double low = 1e-14;
    double high = limit - beta;
    for (int i = 0; i < 30; i++) {
      double middle = Math.sqrt(low * high);
      if (weights(beta + middle).effectiveShare() >= wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return beta + low;
  }

  private ImportanceWeights weights(double beta) {
    double now = population.beta();
    return ImportanceWeights.ofLogs(
        population.particles().stream()
            .mapToDouble(
                particle ->
                    particle.isPossible()
                        ? particle.tempered(beta) - particle.tempered(now)
                        : Double.NEGATIVE_INFINITY)
            .toArray());
  }

  private double possibleShare() {
    return (double) population.particles().stream().filter(Particle::isPossible).count() / size;
  }

  /** The coefficient of variation of −ln target, shifted so that its least value is 1. */
  private static double variation(List<Particle> particles) {
    double[] logs =
        particles.stream().filter(Particle::isPossible).mapToDouble(Particle::logTarget).toArray();
    double mean = Arrays.stream(logs).average().orElse(0);
    double variance =
        Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).average().orElse(0);
    return Math.sqrt(variance) / (1 + Arrays.stream(logs).max().orElse(0) - mean);
  }
}
