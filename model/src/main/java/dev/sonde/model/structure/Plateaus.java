package dev.sonde.model.structure;

import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds values that many points share exactly, such as a floor. */
final class Plateaus {
  /**
   * A plateau has at least this many points, and this many times more than any value that is shared
   * only through rounding or symmetry.
   */
  private static final int DOMINANCE = 3;

  /** There are at most this many plateaus. */
  private static final int FEW_VALUES = 4;

  /** Values within this many steps of rounding show how many ties chance would give. */
  private static final int NEARBY_STEPS = 3;

  private Plateaus() {}

  static Bounds bounds(DistinctRuns runs) {
    List<Double> plateaus = of(runs);
    DoubleSummaryStatistics span = Arrays.stream(runs.allValues()).summaryStatistics();
    return new Bounds(
        plateaus.contains(span.getMin() + 0.0) ? span.getMin() : Double.NEGATIVE_INFINITY,
        plateaus.contains(span.getMax() + 0.0) ? span.getMax() : Double.POSITIVE_INFINITY);
  }

  /**
   * Those that stand out from all the values below them in the order of their counts; the commonest
   * first.
   */
  static List<Double> of(DistinctRuns runs) {
    List<Map.Entry<Double, Long>> counts = counts(runs);
    int plateaus = 0;
    for (int k = 0; k < Math.min(FEW_VALUES, counts.size()); k++) {
      long next = k + 1 < counts.size() ? counts.get(k + 1).getValue() : 1;
      plateaus = counts.get(k).getValue() >= DOMINANCE * next ? k + 1 : plateaus;
    }
    return counts.stream()
        .limit(plateaus)
        .filter(plateau -> !isRoundingTie(plateau, counts))
        .map(Map.Entry::getKey)
        .filter(value -> !isOneLevel(value, runs))
        .toList();
  }

  /**
   * Whether the values come in equal steps, as counts do, and those beside this one are nearly as
   * common. An output whose every value is shared is a staircase, and has no such ties.
   */
  private static boolean isRoundingTie(
      Map.Entry<Double, Long> tie, List<Map.Entry<Double, Long>> counts) {
    if (counts.get(counts.size() - 1).getValue() > 1) {
      return false;
    }
    double step = 2 * halfStep(counts);
    double[] steps =
        counts.stream().mapToDouble(count -> (count.getKey() - tie.getKey()) / step).toArray();
    long nearby =
        IntStream.range(0, steps.length)
            .filter(i -> steps[i] != 0 && Math.abs(steps[i]) < NEARBY_STEPS + 0.5)
            .mapToLong(i -> counts.get(i).getValue())
            .sum();
    return Arrays.stream(steps).allMatch(own -> Math.abs(own - Math.rint(own)) < 0.01)
        && tie.getValue() < DOMINANCE * nearby;
  }

  /**
   * Whether the points with this value share one level of an input that varies, as they do on a
   * grid where the other inputs do not matter.
   */
  private static boolean isOneLevel(double value, DistinctRuns runs) {
    double[][] tied =
        Points.pick(
            runs.points(),
            IntStream.range(0, runs.size())
                .filter(i -> Arrays.stream(runs.values()[i]).anyMatch(own -> own == value))
                .toArray());
    return IntStream.range(0, runs.dimension())
        .anyMatch(k -> Points.levels(tied, k, 2) == 1 && Points.levels(runs.points(), k, 2) > 1);
  }

  /** Half of the step to which the values are rounded, where their ties show one; else 0. */
  static double rounding(DistinctRuns runs) {
    List<Map.Entry<Double, Long>> counts = counts(runs);
    long tied = counts.stream().filter(count -> count.getValue() > 1).count();
    if (counts.size() < 2 || (tied < counts.size() && tied <= of(runs).size() + 1)) {
      return 0;
    }
    return halfStep(counts);
  }

  /** Half of the least gap between two values; infinite if there is only one. */
  private static double halfStep(List<Map.Entry<Double, Long>> counts) {
    double[] sorted = counts.stream().mapToDouble(Map.Entry::getKey).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] / 2 - sorted[i - 1] / 2)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** How many points have given each value. Adding 0 makes −0 the same as 0. */
  private static List<Map.Entry<Double, Long>> counts(DistinctRuns runs) {
    return Arrays.stream(runs.values())
        .flatMapToDouble(own -> Arrays.stream(own).map(value -> value + 0.0).distinct())
        .boxed()
        .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
        .toList();
  }
}
