package dev.sonde.model.mcmc;

import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The volume of {x : score(x) ≤ cutoff} in the unit cube, and points spread uniformly over it (Au
 * and Beck, 2001). Each level keeps the fifth of its points with the least scores, and spreads
 * copies of them over that set; the volume is the product of the shares kept.
 *
 * @param levels each is uniform over the set that the one before kept; the first, over the cube
 * @param relativeError from the shares alone, doubled in variance for the correlation between
 *     copies
 */
public record SubsetSimulation(
    List<Level> levels, Level inside, double volume, double relativeError) {
  private static final double KEPT = 0.2;
  private static final int MOST_LEVELS = 60;
  private static final int MOST_SWEEPS = 40;
  private static final double ACCEPTANCE = 0.35;

  /** The moves that a point of normal scores makes at each level, on average. */
  private static final double NORMAL_MOVES = 2;

  /** The share of moves that go the whole way between two points, and so from piece to piece. */
  private static final double JUMPS = 0.1;

  public interface Score {
    /** Beyond the limit, any value that is beyond it will do. */
    double[] upTo(double limit, double[][] points);
  }

  public record Level(double[][] points, double[] scores) {
    Level where(DoublePredicate kept) {
      int[] rows = IntStream.range(0, scores.length).filter(i -> kept.test(scores[i])).toArray();
      return new Level(
          Points.pick(points, rows), Arrays.stream(rows).mapToDouble(i -> scores[i]).toArray());
    }

    public int size() {
      return scores.length;
    }
  }

  public static SubsetSimulation of(
      Score score, int dimension, double cutoff, int size, UniformRandomProvider rng) {
    return from(
        Points.sobol(size, dimension, rng),
        new ConditionalSampler(
            score, size, SubsetSimulation::differential, 2 + dimension / 2.0, rng),
        cutoff,
        0);
  }

  /**
   * The same for independent standard normal variables, whose tails the cube would squeeze. The set
   * is taken to be empty once the levels are under {@code leastVolume}.
   */
  public static SubsetSimulation ofNormalScores(
      Score score,
      int dimension,
      double cutoff,
      double leastVolume,
      int size,
      UniformRandomProvider rng) {
    double[][] start = Points.sobol(size, dimension, rng);
    Arrays.setAll(start, i -> Arrays.stream(start[i]).map(NormalScores::of).toArray());
    Move move = (point, others, stride, own) -> autoregressive(point, stride, own);
    return from(
        start, new ConditionalSampler(score, size, move, NORMAL_MOVES, rng), cutoff, leastVolume);
  }

  private static SubsetSimulation from(
      double[][] start, ConditionalSampler sampler, double cutoff, double leastVolume) {
    int size = start.length;
    List<Level> levels =
        new ArrayList<>(
            List.of(new Level(start, sampler.score.upTo(Double.POSITIVE_INFINITY, start))));

    double volume = 1;
    double variance = 0;
    while (true) {
      Level level = levels.get(levels.size() - 1);
      double[] sorted = Arrays.stream(level.scores).sorted().toArray();
      double quantile = sorted[(int) (KEPT * size) - 1];
      // On a plateau, only what lies below it makes headway.
      double limit = quantile < sorted[size - 1] ? quantile : Math.nextDown(quantile);
      boolean bottomedOut =
          leastVolume > 0
              ? volume < leastVolume || limit < sorted[0]
              : !(limit - sorted[0] > 0.01 * (sorted[0] - cutoff));
      boolean last = limit <= cutoff || bottomedOut || levels.size() == MOST_LEVELS;
      Level kept = level.where(value -> value <= (last ? cutoff : limit));
      double share = (double) kept.size() / size;
      volume *= share;
      variance += share > 0 ? (levels.size() == 1 ? 1 : 2) * (1 - share) / kept.size() : 0;
      if (last) {
        return new SubsetSimulation(levels, kept, volume, Math.sqrt(variance));
      }
      levels.add(sampler.spread(kept, limit));
    }
  }

  /**
   * A proposal that leaves the law as it is. {@code stride}, up to 1, is tuned by the acceptance.
   */
  private interface Move {
    double[] from(double[] point, double[][] others, double stride, UniformRandomProvider rng);
  }

  /**
   * Differential evolution (ter Braak, 2006): a step is a multiple of the difference of two points
   * of the set, so it has the set's shape. Steps wrap around the cube, which keeps them symmetric.
   */
  private static double[] differential(
      double[] point, double[][] others, double stride, UniformRandomProvider rng) {
    double[] a = others[rng.nextInt(others.length)];
    double[] b = others[rng.nextInt(others.length)];
    double multiple = rng.nextDouble() < JUMPS ? 1 : stride * rng.nextDouble(0.3, 1.7);
    // Copies of one point have no difference, so they take a plain random step.
    boolean alike = Points.squaredDistance(a, b) == 0;
    double[] next = new double[point.length];
    for (int k = 0; k < next.length; k++) {
      double moved =
          point[k] + multiple * (alike ? 0.1 * stride * rng.nextDouble(-1, 1) : a[k] - b[k]);
      next[k] = moved - Math.floor(moved);
    }
    return next;
  }

  /** Preconditioned Crank–Nicolson, whose acceptance does not fall with the dimension. */
  private static double[] autoregressive(double[] point, double stride, UniformRandomProvider rng) {
    return Vectors.plus(
        Vectors.times(Math.sqrt(1 - stride * stride), point),
        stride,
        Vectors.normal(point.length, rng));
  }

  private static final class ConditionalSampler {
    private final Score score;
    private final int size;
    private final Move move;
    private final double wantedMoves;
    private final UniformRandomProvider rng;
    private double stride = 0.5;

    ConditionalSampler(
        Score score, int size, Move move, double wantedMoves, UniformRandomProvider rng) {
      this.move = move;
      this.wantedMoves = wantedMoves;
      this.score = score;
      this.size = size;
      this.rng = rng;
    }

    Level spread(Level seeds, double limit) {
      double[][] points = new double[size][];
      double[] scores = new double[size];
      int offset = rng.nextInt(seeds.size());
      Arrays.setAll(points, i -> seeds.points[(i + offset) % seeds.size()]);
      Arrays.setAll(scores, i -> seeds.scores[(i + offset) % seeds.size()]);
      double moves = 0;
      for (int sweep = 0; sweep < MOST_SWEEPS && moves < wantedMoves; sweep++) {
        double[][] proposed =
            Arrays.stream(points)
                .map(point -> move.from(point, seeds.points, stride, rng))
                .toArray(double[][]::new);
        double[] values = score.upTo(limit, proposed);
        double accepted = 0;
        for (int i = 0; i < size; i++) {
          if (values[i] <= limit) {
            points[i] = proposed[i];
            scores[i] = values[i];
            accepted += 1.0 / size;
          }
        }
        moves += accepted;
        stride = Math.min(1, stride * Math.exp(2 * (accepted - ACCEPTANCE)));
      }
      return new Level(points, scores);
    }
  }
}
