package dev.sonde.goals.match.nroy;

import dev.sonde.goals.match.implausibility.FieldImplausibility;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Categories;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Compares the runs' own outputs with the targets, with no emulator error. */
record RunRanking(MatchProblem problem, Snapshot snapshot, Implausibility implausibility) {
  /** 1 if every run is above what the target allows, −1 if every run is below, and else 0. */
  int side(MatchTarget target) {
    if (target.isField()) {
      return 0;
    }

    double[] own = implausibilities(target);
    double[] values = values(target);
    if (top().anyMatch(i -> own[i] <= problem.cutoff())) {
      return 0;
    }
    DoubleSummaryStatistics span = top().mapToDouble(i -> values[i]).summaryStatistics();
    return span.getCount() == 0
        ? 0
        : span.getMin() > target.observed()[0] ? 1 : span.getMax() < target.observed()[0] ? -1 : 0;
  }

  /** The indices of the successful runs at the top level of any fidelity. */
  private IntStream top() {
    List<RunResults.Result> runs = snapshot.results().successes();
    Categories categories = problem.space().categories();
    return IntStream.range(0, runs.size()).filter(i -> categories.isTop(runs.get(i).point()));
  }

  private double[] values(MatchTarget scalar) {
    return snapshot.results().output(scalar.output()).orElseThrow().values();
  }

  /**
   * Each run's distance from a scalar target, in its tolerance. An exact limit has none, so a run
   * beyond it gets the cutoff, plus its excess as a share of the runs' span.
   */
  private double[] implausibilities(MatchTarget scalar) {
    double[] values = values(scalar);
    DoubleSummaryStatistics runs = Arrays.stream(values).summaryStatistics();
    double span = runs.getMax() > runs.getMin() ? runs.getMax() - runs.getMin() : 1;
    return Arrays.stream(values)
        .map(scalar::miss)
        .map(
            miss ->
                miss <= 0
                    ? 0
                    : scalar.tolerance() > 0
                        ? miss / scalar.tolerance()
                        : Math.nextUp(problem.cutoff()) + miss / span)
        .toArray();
  }

  /** Every such run, the least implausible first. */
  List<MatchAnswer.Ranked> ranked() {
    List<RunResults.Result> runs = snapshot.results().successes();
    List<double[]> byTarget =
        IntStream.range(0, problem.targets().size())
            .mapToObj(
                t ->
                    problem.targets().get(t).isField()
                        ? implausibility
                            .fieldMeasure(t)
                            .map(FieldImplausibility::ofRuns)
                            .orElse(new double[runs.size()])
                        : implausibilities(problem.targets().get(t)))
            .toList();
    return top()
        .mapToObj(
            i -> {
              double[] own = byTarget.stream().mapToDouble(values -> Math.abs(values[i])).toArray();
              double decisive = problem.decisive(own);
              int target =
                  IntStream.range(0, own.length)
                      .filter(t -> own[t] == decisive)
                      .findFirst()
                      .orElse(0);
              return new MatchAnswer.Ranked(
                  runs.get(i).run(), decisive, problem.targets().get(target).name());
            })
        .sorted(Comparator.comparingDouble(MatchAnswer.Ranked::implausibility))
        .toList();
  }
}
