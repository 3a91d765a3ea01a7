package dev.sonde.goals.match.nroy;

import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.implausibility.TargetImplausibility;
import dev.sonde.goals.match.implausibility.WaveEmulator;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.PooledSubsetSimulation;
import dev.sonde.model.mcmc.SubsetSimulation;
import dev.sonde.model.optimisation.DifferentialEvolution;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Draws up the answer of a history match from subset simulations of its NROY space. */
record NroySummariser(
    MatchProblem problem,
    Snapshot snapshot,
    List<List<WaveEmulator>> emulators,
    Implausibility implausibility,
    PooledSubsetSimulation volumes) {
  private static final int MOST_POINTS = 5000;
  private static final int FRONTIER = 256;

  /** For the shares that need each target's own value. */
  private static final int PER_TARGET_POINTS = 500;

  private static final int PROBES = 30_000;

  /** The most that the least implausibility may rise, as a share, to meet more targets. */
  private static final double TIE_BREAK = 0.05;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  MatchAnswer answer(
      boolean finished,
      List<MatchAnswer.Step> earlier,
      UniformRandomProvider rng,
      Parallel parallel) {
    SubsetSimulation.Level drawn = volumes.sample(rng);
    double[][] points =
        problem
            .space()
            .levelled(Arrays.copyOf(drawn.points(), Math.min(MOST_POINTS, drawn.size())));
    // The first round samples with thinned mixtures, so the points are scored again.
    double[] scores = implausibility.at(points, parallel);
    List<MatchAnswer.Scored> sample =
        IntStream.range(0, points.length)
            .filter(i -> scores[i] <= problem.cutoff())
            .mapToObj(i -> new MatchAnswer.Scored(points[i], scores[i]))
            .toList();
    SubsetSimulation.Level visited = volumes.visited();
    double[][] ranked = problem.space().levelled(visited.points());
    double[][] spread = volumes.box(PER_TARGET_POINTS);
    double[][] tried = Points.join(spread, Points.thinned(visited.points(), PER_TARGET_POINTS));
    List<Implausibility.ByTarget> byTarget =
        implausibility.byTarget(problem.space().levelled(tried));
    MatchAnswer.Scored least =
        volumes.volume() == 0
            ? compromise(visited, finished, rng)
            : new MatchAnswer.Scored(ranked[0], visited.scores()[0]);
    List<MatchAnswer.Step> history = new ArrayList<>(earlier);
    int runs = snapshot.results().size();
    history.removeIf(step -> step.runs() >= runs);
    history.add(new MatchAnswer.Step(runs, volumes.volume(), volumes.error()));
    double[] atBest =
        IntStream.range(0, problem.targets().size())
            .mapToDouble(t -> implausibility.ofTarget(t, new double[][] {least.point()})[0])
            .toArray();
    List<MatchAnswer.TargetDiagnostics> diagnostics =
        IntStream.range(0, atBest.length)
            .mapToObj(
                t ->
                    diagnose(
                        t,
                        least.point(),
                        atBest,
                        byTarget.subList(0, spread.length),
                        leastAlone(t, tried, byTarget, rng)))
            .toList();
    List<double[]> ends =
        finished
            ? new NroyExtent(problem, implausibility)
                .from(drawn.points(), new Seed(rng.nextLong()), parallel)
            : List.of();
    return new MatchAnswer(
        snapshot.fittedOn(),
        finished,
        problem.wave(),
        volumes.volume(),
        volumes.error(),
        doubt(points),
        sample,
        ends,
        least,
        frontier(ranked, visited.scores()),
        diagnostics,
        runRanking().ranked(),
        PairTable.all(
            problem.space(),
            visited,
            drawn.points(),
            volumes.volume(),
            finished ? PROBES : 0,
            probes -> implausibility.at(problem.space().levelled(probes), parallel)),
        history,
        emulators,
        new MatchWarnings(problem, snapshot).of(emulators, implausibility, sample));
  }

  /**
   * The share of this NROY sample that would be ruled out if the emulators had no reducible error
   * left.
   */
  private double doubt(double[][] sample) {
    return implausibility
        .byTarget(Arrays.copyOf(sample, Math.min(PER_TARGET_POINTS, sample.length)))
        .stream()
        .mapToDouble(
            own -> {
              double[] chances = new double[own.doubts().length];
              Arrays.setAll(
                  chances,
                  t -> {
                    double miss = own.implausibilities()[t];
                    double sd = Math.max(1e-9, Math.sqrt(own.doubts()[t]));
                    double allowed = problem.cutoff() * Math.sqrt(1 - own.doubts()[t]);
                    double farSide =
                        problem.targets().get(t).isOneSided()
                            ? 0
                            : NORMAL.survivalProbability((allowed + miss) / sd);
                    return implausibility.measure(t).isEmpty()
                        ? 1
                        : NORMAL.survivalProbability((allowed - miss) / sd) + farSide;
                  });
              return 1 - problem.chanceOfPassing(chances);
            })
        .average()
        .orElse(Double.NaN);
  }

  /**
   * Points just outside the NROY boundary: the least implausible of those that are ruled out, from
   * a shell of about the space's own volume. If the space is empty, the least implausible of all.
   */
  private List<double[]> frontier(double[][] ranked, double[] scores) {
    int first = (int) Arrays.stream(scores).filter(score -> score <= problem.cutoff()).count();
    int width = volumes.width() / 2;
    if (first == 0) {
      // The last levels have shrunk to a point.
      return List.of(
          Points.thinned(
              Arrays.copyOf(ranked, Math.max(width, ranked.length - 4 * width)), FRONTIER));
    }
    return List.of(
        Points.thinned(
            Arrays.copyOfRange(ranked, first, Math.min(ranked.length, first + width)), FRONTIER));
  }

  /**
   * The least implausible input. The worst targets fix it only in some directions; along the rest,
   * it is moved to meet the other targets, which would else be blamed by chance.
   */
  private MatchAnswer.Scored compromise(
      SubsetSimulation.Level visited, boolean finished, UniformRandomProvider rng) {
    double[][] starts =
        Points.thinned(
            Arrays.copyOf(visited.points(), volumes.width() / 2), DifferentialEvolution.POPULATION);
    double[] found = new DifferentialEvolution(this::penalised).from(starts, 0, rng).point();
    double[][] best = problem.space().levelled(new double[][] {found});
    boolean exact =
        finished && problem.targets().stream().anyMatch(target -> target.tolerance() == 0);
    return new MatchAnswer.Scored(
        exact ? needingLeast(best[0], rng) : best[0], implausibility.at(best, Parallel.SERIAL)[0]);
  }

  /**
   * Against an exact limit, the implausibility is least where the emulator is least sure. So this
   * moves on to where every target needs a smaller discrepancy.
   */
  private double[] needingLeast(double[] start, UniformRandomProvider rng) {
    double[] before = discrepancies(start);
    Function<double[][], double[]> worstRatio =
        uniform ->
            Arrays.stream(problem.space().levelled(uniform))
                .map(this::discrepancies)
                .mapToDouble(
                    own ->
                        IntStream.range(0, own.length)
                            .mapToDouble(t -> own[t] == 0 ? 0 : own[t] / before[t])
                            .max()
                            .orElseThrow())
                .toArray();
    DifferentialEvolution.Minimum found =
        new DifferentialEvolution(worstRatio)
            .from(volumes.box(DifferentialEvolution.POPULATION), 0, rng);
    return found.score() < 1 - TIE_BREAK
        ? problem.space().levelled(new double[][] {found.point()})[0]
        : start;
  }

  private double[] discrepancies(double[] point) {
    return IntStream.range(0, problem.targets().size())
        .mapToDouble(t -> discrepancy(t, point))
        .toArray();
  }

  private double discrepancy(int t, double[] point) {
    return implausibility.measures(t).stream()
        .mapToDouble(own -> own.reconciling(point, problem.cutoff()))
        .max()
        .orElse(0);
  }

  /** The implausibility, and a little for each target that is missed or nearly so. */
  private double[] penalised(double[][] uniform) {
    double[][] points = problem.space().levelled(uniform);
    double[] decisive = implausibility.at(points, Parallel.SERIAL);
    double[] penalised = decisive.clone();
    int targets = problem.targets().size();
    for (int t = 0; t < targets; t++) {
      double[] own = implausibility.ofTarget(t, points);
      for (int i = 0; i < points.length; i++) {
        double excess = Math.min(own[i], decisive[i]) - 0.9 * problem.cutoff();
        penalised[i] += TIE_BREAK * Math.max(0, excess) / targets;
      }
    }
    return penalised;
  }

  /**
   * The least implausibility of one target alone. Few sampled points meet a narrow target, so if
   * none does, an optimiser searches for one.
   */
  private double leastAlone(
      int t, double[][] tried, List<Implausibility.ByTarget> byTarget, UniformRandomProvider rng) {
    double[] own = byTarget.stream().mapToDouble(point -> point.implausibilities()[t]).toArray();
    double least = Arrays.stream(own).min().orElseThrow();
    return least <= problem.cutoff()
        ? least
        : Math.min(
            least,
            new DifferentialEvolution(
                    points -> implausibility.ofTarget(t, problem.space().levelled(points)))
                .from(DifferentialEvolution.fittest(tried, own), problem.cutoff(), rng)
                .score());
  }

  private MatchAnswer.TargetDiagnostics diagnose(
      int t, double[] best, double[] atBest, List<Implausibility.ByTarget> box, double least) {
    MatchTarget target = problem.targets().get(t);
    List<TargetImplausibility> measures = implausibility.measures(t);
    boolean conflicts =
        volumes.volume() == 0 && atBest[t] > problem.cutoff() && !problem.excuses(t, atBest);
    return new MatchAnswer.TargetDiagnostics(
        target.name(),
        measures.isEmpty(),
        box.stream()
            .mapToDouble(own -> own.implausibilities()[t] > problem.cutoff() ? 1 : 0)
            .average()
            .orElseThrow(),
        Math.max(0, Math.min(least, atBest[t])),
        atBest[t],
        conflicts ? discrepancy(t, best) : Double.NaN,
        runRanking().side(target));
  }

  private RunRanking runRanking() {
    return new RunRanking(problem, snapshot, implausibility);
  }
}
