package dev.sonde.goals.optimise.problem;

import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Geometry of losses in one to three objectives, where less is better. The hypervolume is the
 * volume that some points dominate, up to a reference corner.
 */
public final class ParetoFront {
  /** The losses from {@code lower}, which may be −∞, up to {@code upper}. */
  public record Box(List<Double> lower, List<Double> upper) {
    Box extruded(double from, double to) {
      return new Box(
          Stream.concat(lower.stream(), Stream.of(from)).toList(),
          Stream.concat(upper.stream(), Stream.of(to)).toList());
    }
  }

  private ParetoFront() {}

  /**
   * The points that no other dominates, in lexicographic order. Of equal ones the first is kept.
   */
  public static int[] indices(double[][] points) {
    List<Integer> front = new ArrayList<>();
    IntStream.range(0, points.length)
        .boxed()
        .sorted(Comparator.comparing(i -> points[i], Arrays::compare))
        .forEachOrdered(
            i -> {
              if (front.stream().noneMatch(kept -> isNoWorse(points[kept], points[i]))) {
                front.add(i);
              }
            });
    return front.stream().mapToInt(i -> i).toArray();
  }

  /** Whether no point of the front is as good in every objective. */
  public static boolean improves(double[] point, double[][] front) {
    return Arrays.stream(front).noneMatch(known -> isNoWorse(known, point));
  }

  private static boolean isNoWorse(double[] first, double[] second) {
    return IntStream.range(0, first.length).allMatch(j -> first[j] <= second[j]);
  }

  /**
   * Disjoint boxes that fill what no point dominates, below the reference; n points give O(n). With
   * three objectives it sweeps along the last, and a box of the cross-section grows for as long as
   * no point cuts it.
   */
  public static List<Box> undominated(double[][] points, double[] reference) {
    double[][] sorted = sortedByLast(points, reference);
    int last = reference.length - 1;
    if (last < 2) {
      return strips(sorted, reference);
    }
    List<Box> boxes = new ArrayList<>();
    Map<Box, Double> open = new LinkedHashMap<>();
    for (int seen = 0; seen <= sorted.length + 1; seen++) {
      boolean atEnd = seen > sorted.length;
      double level =
          seen == 0 ? Double.NEGATIVE_INFINITY : atEnd ? reference[last] : sorted[seen - 1][last];
      Map<Box, Double> next = new LinkedHashMap<>();
      if (!atEnd) {
        for (Box box : undominated(Arrays.copyOf(sorted, seen), Arrays.copyOf(reference, last))) {
          next.put(box, open.getOrDefault(box, level));
        }
      }
      open.forEach(
          (box, from) -> {
            if (!next.containsKey(box) && from < level) {
              boxes.add(box.extruded(from, level));
            }
          });
      open = next;
    }
    return boxes;
  }

  /** In one objective or two: a strip ends at each point that lowers the first. */
  private static List<Box> strips(double[][] sorted, double[] reference) {
    DoubleFunction<Box> upTo = end -> new Box(List.of(Double.NEGATIVE_INFINITY), List.of(end));
    if (reference.length == 1) {
      return List.of(upTo.apply(sorted.length == 0 ? reference[0] : sorted[0][0]));
    }
    List<Box> boxes = new ArrayList<>();
    double least = reference[0];
    double from = Double.NEGATIVE_INFINITY;
    for (double[] point : sorted) {
      if (point[0] < least) {
        if (from < point[1]) {
          boxes.add(upTo.apply(least).extruded(from, point[1]));
        }
        least = point[0];
        from = point[1];
      }
    }
    boxes.add(upTo.apply(least).extruded(from, reference[1]));
    return boxes;
  }

  /** Those below the reference, by the last of its objectives. */
  private static double[][] sortedByLast(double[][] points, double[] reference) {
    return Arrays.stream(points)
        .filter(
            point -> IntStream.range(0, reference.length).allMatch(j -> point[j] < reference[j]))
        .sorted(Comparator.comparingDouble(point -> point[reference.length - 1]))
        .toArray(double[][]::new);
  }

  /** What the {@code added} points add to the hypervolume of the others. */
  public static double gain(double[][] points, double[][] added, double[] reference) {
    double[][] better =
        Arrays.stream(added).filter(own -> improves(own, points)).toArray(double[][]::new);
    return better.length == 0
        ? 0
        : Math.max(
            0,
            hypervolume(Points.join(points, better), reference) - hypervolume(points, reference));
  }

  /** By slices along the last objective. */
  public static double hypervolume(double[][] points, double[] reference) {
    double[][] sorted = sortedByLast(points, reference);
    int last = reference.length - 1;
    double volume = 0;
    double least = reference[0];
    for (int i = 0; i < sorted.length; i++) {
      least = Math.min(least, sorted[i][0]);
      double section =
          last == 0
              ? 1
              : last == 1
                  ? reference[0] - least
                  : hypervolume(Arrays.copyOf(sorted, i + 1), Arrays.copyOf(reference, last));
      volume +=
          section
              * ((i + 1 < sorted.length ? sorted[i + 1][last] : reference[last]) - sorted[i][last]);
    }
    return volume;
  }
}
