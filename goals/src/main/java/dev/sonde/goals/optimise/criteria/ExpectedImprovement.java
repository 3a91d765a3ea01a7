package dev.sonde.goals.optimise.criteria;

import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The run that is expected to gain most: see {@link FeasibleImprovement}. */
public record ExpectedImprovement(OptimisationProblem problem) implements Criterion {

  /**
   * Every other run takes the objectives' errors to be this share of what they are. Expected
   * improvement alone explores to the last, and leaves the best hill unclimbed.
   */
  private static final double REFINING_DOUBT = 0.25;

  private static final int MOST_SCENARIOS = 16;

  /** Bounds the scenarios × outputs × runs in flight × points². */
  private static final double WORK = 2e9;

  @Override
  public String name() {
    return "improvement";
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Snapshot snapshot = context.snapshot();
    RankedRuns runs = RankedRuns.of(problem, snapshot);
    ImprovementScores scores = new ImprovementScores(problem, snapshot, runs);
    double[][] visited = context.visited();
    double[][] pending = context.pendingPoints();
    double doubt = visited.length % 2 == 0 ? 1 : REFINING_DOUBT;
    LogScore rough;
    LogScore exact;
    if (pending.length == 0) {
      rough = scores.now(ImprovementScores.FEW, doubt);
      exact = scores.now(Integer.MAX_VALUE, doubt);
    } else {
      double work = problem.outputs().length * pending.length * Math.pow(visited.length, 2);
      List<LogScore> scenarios =
          scores.scenarios(
              (int) Math.max(1, Math.min(MOST_SCENARIOS, WORK / work)),
              context.inFlight(),
              context.failingPoints(),
              doubt,
              rng);
      rough =
          scores.ifItSucceeds(
              scenarios.subList(0, Math.min(ImprovementScores.FEW, scenarios.size())));
      exact = scores.ifItSucceeds(scenarios);
    }
    return new MultistartSearch(problem, runs, visited)
            .peaks(rough, exact, point -> context.stochastic() || Points.isNew(point, visited), rng)
            .stream()
            .findFirst()
            .filter(peak -> Double.isFinite(peak.score()))
            .map(MixedInputClimb.Peak::point)
            .orElseGet(() -> new SpaceFilling().propose(context, rng));
  }

  /** Half of the runs are the greedier ones. */
  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    RankedRuns runs = RankedRuns.of(problem, context.snapshot());
    ImprovementScores scores = new ImprovementScores(problem, context.snapshot(), runs);
    MultistartSearch search = new MultistartSearch(problem, runs, context.visited());
    List<double[]> batch = new ArrayList<>();
    for (double doubt : new double[] {REFINING_DOUBT, 1}) {
      AcquisitionContext now = context.after(batch.toArray(double[][]::new));
      batch.addAll(
          GreedyBatch.of(
              now,
              scores.believing(now, doubt, rng.nextDouble()),
              search.candidates(GreedyBatch.candidates(count), rng),
              batch.isEmpty() ? count / 2 : count - batch.size(),
              false));
    }
    return batch;
  }
}
