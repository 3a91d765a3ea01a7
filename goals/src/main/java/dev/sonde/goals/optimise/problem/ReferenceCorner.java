package dev.sonde.goals.optimise.problem;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** The losses beyond which a design is of no interest; hypervolumes are measured up to them. */
public final class ReferenceCorner {
  /** It lies beyond the front by these shares of the front's extent, or of the output's spread. */
  private static final double EXTENT_SHARE = 0.2;

  private static final double SPREAD_SHARE = 0.1;

  private ReferenceCorner() {}

  /** A constraint on an objective gives its own. With no front, it is beyond all the runs. */
  public static double[] of(OptimisationProblem problem, Snapshot snapshot, RankedRuns runs) {
    List<Emulator> emulators = problem.emulators(snapshot);
    return problem.objectives().stream()
        .mapToDouble(
            objective -> {
              Emulator emulator = emulators.get(objective.output());
              DoubleStream values =
                  runs.front().isEmpty()
                      ? Arrays.stream(emulator.data().values())
                      : runs.front().stream().mapToDouble(run -> run.values()[objective.output()]);
              DoubleSummaryStatistics losses = values.map(objective::loss).summaryStatistics();
              double margin =
                  Math.max(
                      EXTENT_SHARE * (losses.getMax() - losses.getMin()),
                      SPREAD_SHARE * RankedRuns.spread(emulator));
              return problem.constraints().stream()
                  .filter(constraint -> constraint.output() == objective.output())
                  .mapToDouble(own -> objective.maximised() ? -own.lower() : own.upper())
                  .filter(Double::isFinite)
                  .findFirst()
                  .orElse(losses.getMax() + margin);
            })
        .toArray();
  }
}
