package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.gp.censoring.Truncation;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the emulators say of an event at some points. Each end of each interval is given as the
 * normal deviate that leaves the same chance below it, so that floors, jumps and transforms need no
 * further care.
 *
 * @param lower by interval and point; infinite where the end is out of reach
 */
public record EventChances(OutputEvent event, double[][] lower, double[][] upper) {
  private static final int BLOCK = 512;
  private static final int SCREENING_MEMBERS = 4;

  /** An end that a few members put this many sds away is out of reach. */
  private static final double FAR = 12;

  public static EventChances at(OutputEvent event, double[][] points, Parallel parallel) {
    int count = event.intervals().size();
    EventChances chances =
        new EventChances(event, new double[count][points.length], new double[count][points.length]);
    for (int j = 0; j < count; j++) {
      OutputEvent.Interval interval = event.intervals().get(j);
      List<double[][]> blocks =
          parallel.mapBlocks(points, BLOCK, block -> deviates(interval, block));
      for (int b = 0; b < blocks.size(); b++) {
        double[][] block = blocks.get(b);
        System.arraycopy(block[0], 0, chances.lower[j], b * BLOCK, block[0].length);
        System.arraycopy(block[1], 0, chances.upper[j], b * BLOCK, block[1].length);
      }
    }
    return chances;
  }

  private static double[][] deviates(OutputEvent.Interval interval, double[][] points) {
    PredictiveMoments rough =
        PredictiveMoments.of(interval.emulator().thinned(SCREENING_MEMBERS, 0.5), points);
    double[] ends = {Math.nextDown(interval.lower()), interval.upper()};
    double[][] deviates = new double[2][points.length];
    IntStream.Builder near = IntStream.builder();
    for (int i = 0; i < points.length; i++) {
      boolean far = true;
      for (int end = 0; end < 2; end++) {
        double distance = ends[end] - rough.means()[i];
        far &= Math.abs(distance) > FAR * rough.sds()[i];
        deviates[end][i] = Math.copySign(Double.POSITIVE_INFINITY, distance);
      }
      if (!far) {
        near.add(i);
      }
    }
    int[] rows = near.build().toArray();
    List<Prediction> predictions = interval.emulator().predict(Points.pick(points, rows));
    for (int r = 0; r < rows.length; r++) {
      for (int end = 0; end < 2; end++) {
        if (Double.isFinite(ends[end])) {
          double below = predictions.get(r).cumulative(ends[end]);
          // A prediction that has overflowed says nothing.
          double z = NormalScores.of(Double.isNaN(below) ? 0.5 : below);
          deviates[end][rows[r]] =
              Math.abs(z) < NormalScores.REACH ? z : z * Double.POSITIVE_INFINITY;
        }
      }
    }
    return deviates;
  }

  /** The chance of the event at a point. */
  public double at(int point) {
    double[] ones = new double[lower.length];
    Arrays.fill(ones, 1);
    return given(point, new double[lower.length], ones);
  }

  /** The same, if each output's deviate is known to be normal with this mean and this sd. */
  double given(int point, double[] means, double[] sds) {
    double[] inside = new double[lower.length];
    double[] outside = new double[lower.length];
    for (int j = 0; j < inside.length; j++) {
      double from = (lower[j][point] - means[j]) / sds[j];
      double to = (upper[j][point] - means[j]) / sds[j];
      outside[j] = below(from) + below(-to);
      inside[j] = from > 0 ? below(-from) - below(-to) : below(to) - below(from);
    }
    return event.chance(inside, outside);
  }

  /** The chance that the other outputs leave the event to this one. */
  public double decidedBy(int interval, int point) {
    double chance = 1;
    for (int j = 0; j < lower.length; j++) {
      chance *= j == interval ? 1 : below(upper[j][point]) - below(lower[j][point]);
    }
    return chance;
  }

  /** The deviate of the nearer end, in size. */
  public double distance(int interval, int point) {
    return Math.min(Math.abs(lower[interval][point]), Math.abs(upper[interval][point]));
  }

  private static double below(double z) {
    return z > NormalScores.REACH ? 1 : z < -NormalScores.REACH ? 0 : Truncation.probability(z);
  }
}
