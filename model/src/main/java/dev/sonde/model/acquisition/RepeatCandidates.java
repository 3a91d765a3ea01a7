package dev.sonde.model.acquisition;

import dev.sonde.model.Limits;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.PointCounts;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points that a stochastic study may run again: those of its successful runs and of its runs in
 * flight.
 *
 * <p>A repeat adds nothing to the cost of the emulator, and shows the noise apart from the trend,
 * so it is preferred to a new point that is hardly better (Binois, Huang, Gramacy and Ludkovski
 * 2019).
 */
public final class RepeatCandidates {
  /** A repeat is preferred if its score is at least this share of the best new point's. */
  static final double SHARE_OF_BEST = 0.97;

  /**
   * The distinct points are kept at √(this × inputs × runs) or more. An emulator that has taken an
   * unseen feature for noise scores every point alike, and would otherwise repeat for ever.
   */
  private static final double EXPLORATION = 4;

  /** So many of the nearest points are scored, and as many of the least repeated. */
  private static final int SCORED = 64;

  private final PointCounts counts;

  /** The least repeated first. */
  private final List<double[]> points;

  private final boolean due;
  private final boolean required;

  public RepeatCandidates(AcquisitionContext context) {
    InputSpace space = context.space();
    double[][] runs =
        Points.join(
            RunResults.points(context.snapshot().results().successes()), context.inFlight());
    counts = new PointCounts(runs);
    // An imported run may lie outside the ranges, or between two levels.
    points =
        counts.points().stream()
            .filter(point -> Points.inCube(point) && !Points.isNew(point, space.snapped(point)))
            .sorted(Comparator.comparingInt(counts::runsAt))
            .toList();
    due = counts.size() >= Math.sqrt(EXPLORATION * space.dimension() * runs.length);
    required =
        !points.isEmpty() && new PointCounts(context.visited()).size() >= Limits.EXACT_POINTS;
  }

  /** Whether the study has as many distinct points as it may have. */
  boolean areRequired() {
    return required;
  }

  /** Whether there are distinct points enough for a repeat to take the place of a new one. */
  boolean areDue() {
    return due;
  }

  /**
   * Those worth scoring against the best new point, if there is one. The least repeated come first.
   */
  double[][] candidates(Optional<double[]> bestNew) {
    Stream<Integer> nearest =
        bestNew.stream()
            .flatMap(
                best ->
                    indices()
                        .sorted(Comparator.comparing(points::get, byDistanceFrom(best)))
                        .limit(SCORED));
    return Stream.concat(nearest, indices())
        .distinct()
        .limit(2L * SCORED)
        .sorted()
        .map(points::get)
        .toArray(double[][]::new);
  }

  private Stream<Integer> indices() {
    return IntStream.range(0, points.size()).boxed();
  }

  /** Empty if no point may be run again. */
  Optional<double[]> nearest(double[] point) {
    return points.stream().min(byDistanceFrom(point));
  }

  private static Comparator<double[]> byDistanceFrom(double[] target) {
    return Comparator.comparingDouble(point -> Points.squaredDistance(point, target));
  }

  /** The different points that are nearest to these. */
  double[][] nearest(double[][] targets) {
    return Arrays.stream(targets)
        .flatMap(target -> nearest(target).stream())
        .distinct()
        .toArray(double[][]::new);
  }

  /** The point with the fewest runs, of those that are among these. */
  public Optional<double[]> leastRepeated(double[][] among) {
    return points.stream().filter(point -> !Points.isNew(point, among)).findFirst();
  }
}
