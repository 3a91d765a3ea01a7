package dev.sonde.goals.match.nroy;

import dev.sonde.goals.match.implausibility.FieldImplausibility;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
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
    DoubleSummaryStatistics misses = Arrays.stream(misses(target)).summaryStatistics();
    return misses.getMin() > problem.cutoff() ? 1 : misses.getMax() < -problem.cutoff() ? -1 : 0;
  }

  /** Each run's distance from a scalar target, in its tolerance. */
  private double[] misses(MatchTarget scalar) {
    return Arrays.stream(snapshot.results().output(scalar.output()).orElseThrow().values())
        .map(value -> (value - scalar.observed()[0]) / scalar.tolerance())
        .toArray();
  }

  /** Every successful run, the least implausible first. */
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
                        : misses(problem.targets().get(t)))
            .toList();
    return IntStream.range(0, runs.size())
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
