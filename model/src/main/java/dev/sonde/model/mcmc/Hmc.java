package dev.sonde.model.mcmc;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Hamiltonian Monte Carlo: four {@link Nuts} chains. The dense mass matrix starts as the curvature
 * at a mode, and after each window of the warm-up the chains pool their draws to refine it. They
 * then draw until they have converged or reach a cap. On new data the draws go on as a {@link
 * ParticlePopulation}.
 */
public final class Hmc implements IncrementalTask<AnnealingTarget, Draws> {
  private static final int CHAINS = 4;
  private static final int POPULATION = 64;

  /**
   * How hard to try.
   *
   * @param maxDepth a path has fewer than 2 to this power steps
   */
  public record Effort(
      List<Integer> windows, int maxDepth, int drawsPerSlice, int mostSlices, int effectiveDraws) {
    /** Enough for the few draws of a mixture. */
    public static final Effort QUICK = new Effort(List.of(10, 16, 8), 4, 32, 3, 0);

    public static final Effort THOROUGH = new Effort(List.of(15, 30, 60, 20), 6, 100, 8, 400);
  }

  private record Start(double[] centre, Effort effort, Seed seed) {}

  private record Chain(List<double[]> path, double stepSize) {}

  private final AnnealingTarget target;
  private final Start setup;
  private final int slice;
  private final Cholesky metric;

  /** In the warm-up each chain's last window, and afterwards all of its draws. */
  private final List<Chain> states;

  private final boolean enough;

  private Hmc(AnnealingTarget target, Start setup, int slice, Cholesky metric, List<Chain> states) {
    this.target = target;
    this.setup = setup;
    this.slice = slice;
    this.metric = metric;
    this.states = states;
    enough = slice > windows() && isEnough(Convergence.of(positions()));
  }

  /** The chains start around {@code centre}, which should be a mode. */
  public static IncrementalTask<AnnealingTarget, Draws> from(
      AnnealingTarget target, double[] centre, Effort effort, Seed seed) {
    return new Hmc(
        target,
        new Start(centre, effort, seed),
        -1,
        SampleCovariance.isotropic(centre.length, 1),
        List.of());
  }

  @Override
  public IncrementalTask<AnnealingTarget, Draws> advance(Parallel parallel) {
    if (slice < 0) {
      return begin();
    }
    List<Chain> next =
        parallel.map(
            CHAINS,
            chain -> extend(states.get(chain), setup.seed.branch(slice).branch(chain).rng()));
    // The last window only fits the step to the final metric.
    Cholesky learnt =
        slice < windows() - 1
            ? MassMatrix.learnt(
                metric, next.stream().flatMap(extend -> extend.path.stream()).toList())
            : metric;
    double step =
        Math.exp(
            next.stream().mapToDouble(extend -> Math.log(extend.stepSize)).average().orElseThrow());
    return new Hmc(
        target,
        setup,
        slice + 1,
        learnt,
        next.stream().map(extend -> new Chain(extend.path, step)).toList());
  }

  private Hmc begin() {
    double[] centre = setup.centre;
    Cholesky first = MassMatrix.atMode(target, centre);
    UniformRandomProvider rng = setup.seed.branch("start").rng();
    List<Chain> starts = new ArrayList<>();
    for (int chain = 0; chain < CHAINS; chain++) {
      double[] start = Vectors.plus(centre, 0.5, first.times(Vectors.normal(centre.length, rng)));
      starts.add(
          new Chain(
              List.of(
                  Double.isFinite(target.at(target.clamp(start))) ? target.clamp(start) : centre),
              0.3));
    }
    return new Hmc(target, setup, 0, first, starts);
  }

  private Chain extend(Chain before, UniformRandomProvider rng) {
    boolean warming = slice < windows();
    Effort effort = setup.effort;
    List<double[]> path = new ArrayList<>(slice > windows() ? before.path : List.of());
    double[] here = before.path.get(before.path.size() - 1);
    double step = before.stepSize;
    for (int i = 0; i < (warming ? effort.windows.get(slice) : effort.drawsPerSlice); i++) {
      Nuts.Transition transition = new Nuts(target, metric, step, effort.maxDepth).step(here, rng);
      here = transition.position();
      path.add(here);
      step = warming ? Nuts.tuned(step, transition.acceptance(), 1.5 / Math.sqrt(i + 1)) : step;
    }
    return new Chain(path, step);
  }

  private boolean isEnough(Convergence convergence) {
    return convergence.mixing() && convergence.bulk() >= setup.effort.effectiveDraws;
  }

  @Override
  public boolean settled() {
    return enough || slice >= windows() + setup.effort.mostSlices;
  }

  @Override
  public Draws result(Parallel parallel) {
    List<List<double[]>> chains = positions();
    return new Draws(
        chains.stream().flatMap(List::stream).toList(), Convergence.of(chains), Double.NaN, 0);
  }

  @Override
  public IncrementalTask<AnnealingTarget, Draws> carriedTo(AnnealingTarget newer) {
    Effort effort = setup.effort;
    ParticlePopulation.Restart restart = (next, centre, seed) -> from(next, centre, effort, seed);
    if (!settled()) {
      return restart.on(newer, setup.centre, setup.seed);
    }
    Draws draws = result(Parallel.SERIAL);
    List<Particle> standing =
        draws.thinned(POPULATION).stream().map(position -> Particle.at(target, position)).toList();
    PopulationMove move = new NutsMove(metric, states.get(0).stepSize, effort.maxDepth);
    return ParticlePopulation.standing(
            target,
            standing,
            move,
            draws.convergence().mixing(),
            restart,
            setup.seed.branch("standing"))
        .carriedTo(newer);
  }

  private int windows() {
    return setup.effort.windows.size();
  }

  private List<List<double[]>> positions() {
    return states.stream().map(Chain::path).toList();
  }
}
