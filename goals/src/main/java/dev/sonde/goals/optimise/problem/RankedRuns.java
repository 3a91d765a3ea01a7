package dev.sonde.goals.optimise.problem;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A snapshot's runs as designs, the best first.
 *
 * @param all the front, then the other feasible runs, then the rest by their violation
 * @param frontSize how many feasible runs no other beats in every objective; with one objective, 1
 *     at most
 */
public record RankedRuns(
    @JsonProperty("all") List<JudgedRun> all, @JsonProperty("frontSize") int frontSize) {

  /** A template may round a run this far out of the unit cube. */
  private static final double ROUNDING = 1e-4;

  public static RankedRuns of(OptimisationProblem problem, Snapshot snapshot) {
    Comparator<JudgedRun> byLoss =
        Comparator.comparing(run -> problem.losses(run.values()), Arrays::compare);
    List<JudgedRun> sorted =
        judged(problem, snapshot).stream()
            .sorted(
                Comparator.comparing((JudgedRun run) -> !run.eligible())
                    .thenComparingDouble(JudgedRun::violation)
                    .thenComparing(byLoss)
                    .thenComparingInt(JudgedRun::run))
            .toList();
    int[] front =
        ParetoFront.indices(
            sorted.stream()
                .filter(JudgedRun::feasible)
                .map(run -> problem.losses(run.values()))
                .toArray(double[][]::new));
    return new RankedRuns(
        IntStream.concat(Arrays.stream(front), IntStream.range(0, sorted.size()))
            .distinct()
            .mapToObj(sorted::get)
            .toList(),
        front.length);
  }

  private static List<JudgedRun> judged(OptimisationProblem problem, Snapshot snapshot) {
    List<RunResults.Result> runs = snapshot.results().successes();
    List<Emulator> emulators = problem.emulators(snapshot);
    double[][] values = new double[runs.size()][emulators.size()];
    double[][] sds = new double[runs.size()][emulators.size()];
    boolean[] doubtful = new boolean[runs.size()];
    for (int j = 0; j < emulators.size(); j++) {
      Emulator emulator = emulators.get(j);
      Arrays.stream(emulator.setAside()).forEach(i -> doubtful[i] = true);
      List<Prediction> smoothed =
          problem.isNoisy(emulator) ? emulator.predict(emulator.distinct().points()) : List.of();
      for (int i = 0; i < runs.size(); i++) {
        if (smoothed.isEmpty()) {
          values[i][j] = runs.get(i).outputs()[problem.outputs()[j]];
        } else {
          Prediction own = smoothed.get(emulator.distinct().pointOfRun()[i]);
          values[i][j] = own.mean();
          sds[i][j] = own.sdOfMean();
        }
      }
    }
    double[] spreads = emulators.stream().mapToDouble(RankedRuns::spread).toArray();
    InputSpace space = problem.space();
    Categories categories = space.categories();
    return IntStream.range(0, runs.size())
        .filter(i -> categories.isTop(runs.get(i).point()))
        .mapToObj(
            i -> {
              double[] point = runs.get(i).point();
              return new JudgedRun(
                  runs.get(i).run(),
                  point,
                  values[i],
                  sds[i],
                  violation(problem, values[i], sds[i], spreads),
                  Points.nearCube(point, ROUNDING)
                      && Points.gap(point, space.snapped(point)) <= ROUNDING,
                  doubtful[i]);
            })
        .toList();
  }

  private static double violation(
      OptimisationProblem problem, double[] values, double[] sds, double[] spreads) {
    double sum = 0;
    for (OutputConstraint constraint : problem.constraints()) {
      int j = constraint.output();
      sum += Math.max(0, constraint.excess(values[j], sds[j])) / spreads[j];
    }
    return sum;
  }

  /**
   * The size of a notable change in an output: the interquartile range of its runs, since a few
   * absurd designs would swell their standard deviation. Always above 0.
   */
  public static double spread(Emulator emulator) {
    double[] sorted = Arrays.stream(emulator.data().values()).sorted().toArray();
    double range = sorted[3 * sorted.length / 4] - sorted[sorted.length / 4];
    return range > 0 ? range : OutputScale.of(OutputTransform.NONE, sorted).slope(0);
  }

  public List<JudgedRun> front() {
    return all.subList(0, frontSize);
  }

  /** Empty if no run is feasible. */
  public Optional<JudgedRun> best() {
    return front().stream().findFirst();
  }

  /** Those of the front. */
  public double[][] losses(OptimisationProblem problem) {
    return front().stream().map(run -> problem.losses(run.values())).toArray(double[][]::new);
  }
}
