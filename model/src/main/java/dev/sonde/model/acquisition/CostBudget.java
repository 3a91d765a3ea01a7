package dev.sonde.model.acquisition;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Fidelity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a run costs at each level of fidelity, and what a study may still spend.
 *
 * @param left infinite if the cost is not limited
 */
public record CostBudget(Fidelity fidelity, double[] costs, double left, int runsLeft) {
  /**
   * The top level gets at least this share of the cost. Its runs also show how far the other levels
   * can be trusted, which no criterion scores.
   */
  private static final double LEAST_TOP_SHARE = 0.5;

  /** So that rounding in a sum of costs does not lose the last run. */
  private static final double SLACK = 1e-9;

  /** With runs at these points paid for. */
  public CostBudget after(double[][] points) {
    return new CostBudget(fidelity, costs, left - cost(points), runsLeft - points.length);
  }

  public double cost(double[]... points) {
    return Arrays.stream(points).mapToDouble(point -> costs[fidelity.levelOf(point)]).sum();
  }

  public boolean affords(int level) {
    return (1 - SLACK) * costs[level] <= left;
  }

  /** The levels that can be paid for, and are not known to be unhelpful; the top one first. */
  public List<Integer> usable(Snapshot snapshot) {
    List<Integer> unhelpful = snapshot.unhelpfulLevels();
    return IntStream.iterate(fidelity.top(), level -> level >= 0, level -> level - 1)
        .filter(level -> affords(level) && !unhelpful.contains(level))
        .boxed()
        .toList();
  }

  /**
   * The levels that the next run may have. With none usable it is the top one, which then waits for
   * more budget.
   */
  List<Integer> choices(AcquisitionContext context) {
    List<Integer> usable = usable(context.snapshot());
    double[][] visited = context.visited();
    int top = fidelity.top();
    // No more is spent below the top level until its results can show whether that helps.
    int known = fidelity.counts(RunResults.points(context.snapshot().results().successes()))[top];
    boolean topIsDue =
        fidelity.counts(visited)[top] * costs[top] < LEAST_TOP_SHARE * cost(visited)
            || (known < Fidelity.runsToJudge(context.space().dimension()) && isAmple(context));
    return usable.isEmpty() || (topIsDue && affords(top)) ? List.of(top) : usable;
  }

  /**
   * Whether the budget can pay for such a check with some to spare, and it is not under way
   * already.
   */
  private boolean isAmple(AcquisitionContext context) {
    int top = fidelity.top();
    double[][] visited = context.visited();
    int wanted = Fidelity.runsToJudge(context.space().dimension());
    return fidelity.counts(visited)[top] < wanted + 2
        && cost(visited) + left >= 1.5 * wanted * costs[top];
  }

  /**
   * What a gain at this level is divided by. Where the runs would end before the cost, none is
   * cheaper than its share of what is left.
   */
  double price(int level) {
    return Double.isFinite(left)
        ? Math.max(costs[level], left / Math.max(1, runsLeft))
        : costs[level];
  }
}
