package dev.sonde.benchmarks;

import dev.sonde.config.study.Study;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.gibbs.GibbsSampler;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.Convergence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The speed of the sampler on the toy with 100 runs, on one thread. */
final class GibbsBenchmark {
  /** The emulator of the paper: one process, at the mode of its likelihood. */
  private static final String PLAIN =
      "emulator={kernel=matern52, trend=constant, transform=none, warp=none, inference=mle}";

  private static final int PLAIN_SWEEPS = 150_000;

  private GibbsBenchmark() {}

  static void run() {
    Study study = InversionCase.TOY.study(List.of(PLAIN, "goal.effective-draws=2000"));
    InversionGoal goal = (InversionGoal) study.goal();
    Snapshot snapshot = InversionCase.TOY.onHypercube(study, 100, Parallel.SERIAL);
    long started = System.nanoTime();
    InversionAnswer answer =
        (InversionAnswer) goal.finish(snapshot, Optional.empty(), new Seed(1), Parallel.SERIAL);
    double own = report("sonde", answer.ess(), started);

    started = System.nanoTime();
    List<List<double[]>> chains = new ArrayList<>();
    for (double[][] start : answer.positions().last()) { // It is spared a warm-up too.
      PlainGibbs plain =
          new PlainGibbs(goal.problem(), snapshot.emulators().get(0).members().get(0), start);
      UniformRandomProvider rng = new Seed(chains.size()).rng();
      chains.add(
          IntStream.range(0, PLAIN_SWEEPS)
              .mapToObj(sweep -> new Draw(sweep, plain.sweep(rng)))
              .filter(draw -> draw.sweep % 50 == 0)
              .map(Draw::values)
              .toList());
    }
    System.out.printf(
        "%.0f times the plain sampler%n",
        own / report("plain", Convergence.of(chains).bulk(), started));

    for (boolean joint : new boolean[] {true, false}) {
      System.out.printf(
          "a sweep, %s errors: %.2f ms at 30 observations, %.1f ms at 300%n",
          joint ? "joint" : "independent",
          sweep(goal, snapshot, 1, joint),
          sweep(goal, snapshot, 10, joint));
    }
  }

  private record Draw(int sweep, double[] values) {}

  private static double report(String sampler, double draws, long started) {
    double seconds = (System.nanoTime() - started) / 1e9;
    System.out.printf(
        "%s: %.0f effective draws in %.1f s, %.3f a second%n",
        sampler, draws, seconds, draws / seconds);
    return draws / seconds;
  }

  /** In milliseconds, with the observations repeated. */
  private static double sweep(InversionGoal goal, Snapshot snapshot, int copies, boolean joint) {
    InversionProblem one = goal.problem();
    List<Observation> observations =
        Collections.nCopies(copies, one.observations()).stream().flatMap(List::stream).toList();
    InversionProblem problem =
        new InversionProblem(
            one.space(),
            one.outputs(),
            one.unobserved(),
            one.prior(),
            observations,
            one.noise(),
            joint);
    GibbsSampler gibbs =
        GibbsSampler.of(problem, goal.sampling(), snapshot, List.of(), new Seed(1));
    double milliseconds = 0;
    for (int round = 0; round < 5; round++) { // The last round counts.
      long before = gibbs.sweeps();
      long started = System.nanoTime();
      gibbs = (GibbsSampler) gibbs.carriedTo(snapshot).settle(Parallel.SERIAL);
      milliseconds =
          (System.nanoTime() - started) / 1e6 / GibbsSampler.CHAINS / (gibbs.sweeps() - before);
    }
    return milliseconds;
  }
}
