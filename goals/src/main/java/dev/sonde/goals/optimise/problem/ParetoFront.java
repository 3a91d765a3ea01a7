package dev.sonde.goals.optimise.problem;

import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    /** The part of its volume that a point dominates. */
    double dominatedBy(double[] point) {
      double volume = 1;
      for (int j = 0; j < point.length; j++) {
        volume *= Math.max(0, upper.get(j) - Math.max(lower.get(j), point[j]));
      }
      return volume;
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

  private static boolean isNoWorse(double[] first, double[] second) {
    return IntStream.range(0, first.length).allMatch(j -> first[j] <= second[j]);
  }

  /**
   * Disjoint boxes that fill what no point dominates, below the reference. It sweeps along the last
   * objective; a box of the cross-section grows for as long as no point cuts it, so that n points
   * give O(n) boxes.
   */
  public static List<Box> undominated(double[][] points, double[] reference) {
    int last = reference.length - 1;
    if (last < 0) {
      return points.length == 0 ? List.of(new Box(List.of(), List.of())) : List.of();
    }
    double[][] sorted =
        Arrays.stream(points)
            .filter(point -> IntStream.rangeClosed(0, last).allMatch(j -> point[j] < reference[j]))
            .sorted(Comparator.comparingDouble(point -> point[last]))
            .toArray(double[][]::new);
    if (last == 0) {
      return List.of(
          new Box(
              List.of(Double.NEGATIVE_INFINITY),
              List.of(sorted.length == 0 ? reference[0] : sorted[0][0])));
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

  /** What the {@code added} points add to the hypervolume of the others. */
  public static double gain(double[][] points, double[][] added, double[] reference) {
    double gain = 0;
    double[][] known = points;
    for (double[] point : Points.pick(added, indices(added))) {
      gain += undominated(known, reference).stream().mapToDouble(b -> b.dominatedBy(point)).sum();
      known = Points.join(known, point);
    }
    return gain;
  }

  public static double hypervolume(double[][] points, double[] reference) {
    return gain(new double[0][], points, reference);
  }
}
