package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The implausibility of any input: the greatest that any wave gives it. A study that refocuses live
 * is one wave. Immutable.
 */
public final class Implausibility {
  private static final int BLOCK = 256;

  private final MatchProblem problem;

  /** By target; none for one that is set aside. */
  private final List<Map<Integer, TargetImplausibility>> waves;

  /** By target: zeros for one that is set aside, and negative on the allowed side of a limit. */
  public record ByTarget(double[] implausibilities, double[] doubts) {}

  private Implausibility(MatchProblem problem, List<Map<Integer, TargetImplausibility>> waves) {
    this.problem = problem;
    this.waves = waves;
  }

  /** From emulators that were fitted on this snapshot. Each mixture is cut to so many members. */
  public static Implausibility of(
      MatchProblem problem, Snapshot snapshot, List<List<WaveEmulator>> emulators, int members) {
    Set<Integer> all =
        snapshot.results().successes().stream()
            .map(RunResults.Result::run)
            .collect(Collectors.toSet());
    return of(problem, snapshot, emulators, all, members);
  }

  /**
   * From emulators that were fitted earlier, when the successful runs had the numbers {@code seen}.
   */
  public static Implausibility of(
      MatchProblem problem,
      Snapshot snapshot,
      List<List<WaveEmulator>> emulators,
      Set<Integer> seen,
      int members) {
    TargetImplausibilities measures = new TargetImplausibilities(problem, snapshot, seen, members);
    return new Implausibility(problem, emulators.stream().map(measures::of).toList());
  }

  public double[] at(double[][] points, Parallel parallel) {
    return upTo(Double.POSITIVE_INFINITY, points, parallel);
  }

  /** One target's own: the greatest that any wave gives it, or 0 if it is set aside. */
  public double[] ofTarget(int target, double[][] points) {
    double[] greatest = new double[points.length];
    for (TargetImplausibility measure : measures(target)) {
      double[] own = measure.at(points).implausibilities();
      Arrays.setAll(greatest, i -> Math.max(greatest[i], own[i]));
    }
    return greatest;
  }

  public boolean rulesOut(double implausibility) {
    return implausibility > problem.cutoff();
  }

  /**
   * Exact up to the limit. Once one target takes a point beyond it, the other targets are not
   * evaluated there, and the value is only a lower bound.
   */
  public double[] upTo(double limit, double[][] points, Parallel parallel) {
    return parallel.mapBlocks(points, BLOCK, some -> block(limit, some)).stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private double[] block(double limit, double[][] points) {
    double[] decisive = new double[points.length];
    for (Map<Integer, TargetImplausibility> wave : waves) {
      // Each point's largest so far, the least of them first.
      double[][] largest = new double[points.length][problem.rank()];
      // Neighbours in a series rule out much the same points, so they are not tried in turn.
      List<TargetImplausibility> measures = List.copyOf(wave.values());
      for (int next : Points.goldenOrder(measures.size())) {
        TargetImplausibility measure = measures.get(next);
        int[] open = IntStream.range(0, points.length).filter(i -> decisive[i] <= limit).toArray();
        if (open.length == 0) {
          return decisive;
        }
        double[] values = measure.at(Points.pick(points, open)).implausibilities();
        for (int j = 0; j < open.length; j++) {
          double[] own = largest[open[j]];
          own[0] = Math.max(own[0], values[j]);
          Arrays.sort(own);
          decisive[open[j]] = Math.max(decisive[open[j]], own[0]);
        }
      }
    }
    return decisive;
  }

  /**
   * Each point as the first wave that rules it out sees it, or else the last: a wave says nothing
   * outside the space that was left to it.
   */
  public List<ByTarget> byTarget(double[][] points) {
    int targets = problem.targets().size();
    List<ByTarget> byTarget =
        Arrays.stream(points)
            .map(point -> new ByTarget(new double[targets], new double[targets]))
            .toList();
    for (Map<Integer, TargetImplausibility> wave : waves) {
      int[] open =
          IntStream.range(0, points.length)
              .filter(i -> problem.decisive(byTarget.get(i).implausibilities) <= problem.cutoff())
              .toArray();
      for (int from = 0; from < open.length; from += BLOCK) {
        int[] block = Arrays.copyOfRange(open, from, Math.min(open.length, from + BLOCK));
        wave.forEach(
            (target, measure) -> {
              TargetImplausibility.Values own = measure.at(Points.pick(points, block));
              for (int j = 0; j < block.length; j++) {
                byTarget.get(block[j]).implausibilities[target] = own.implausibilities()[j];
                byTarget.get(block[j]).doubts[target] = own.doubts()[j];
              }
            });
      }
    }
    return byTarget;
  }

  /** The target's measure in the last wave where it is not set aside. */
  public Optional<TargetImplausibility> measure(int target) {
    return measures(target).stream().reduce((earlier, later) -> later);
  }

  /** The same for a field target; empty for a scalar one. */
  public Optional<FieldImplausibility> fieldMeasure(int target) {
    return measure(target)
        .filter(FieldImplausibility.class::isInstance)
        .map(FieldImplausibility.class::cast);
  }

  public List<TargetImplausibility> measures(int target) {
    return waves.stream().map(wave -> wave.get(target)).filter(Objects::nonNull).toList();
  }
}
