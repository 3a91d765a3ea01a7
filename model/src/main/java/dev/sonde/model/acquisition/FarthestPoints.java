package dev.sonde.model.acquisition;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Picks candidates one after another, each as far as can be from the runs and from those before it.
 */
public final class FarthestPoints {
  /** A candidate's score, which rises with its distance to the nearest run and is 0 at a run. */
  public interface Score {
    double of(int candidate, double gap);
  }

  private FarthestPoints() {}

  /** The indices of at most so many; {@code gap} is from a point to the nearest of some others. */
  public static int[] of(
      double[][] candidates,
      double[][] runs,
      ToDoubleBiFunction<double[], double[][]> gap,
      Score score,
      int count) {
    double[] gaps =
        Arrays.stream(candidates).mapToDouble(own -> gap.applyAsDouble(own, runs)).toArray();
    IntStream.Builder picked = IntStream.builder();
    for (int made = 0; made < count; made++) {
      int best = -1;
      double most = 0;
      for (int c = 0; c < gaps.length; c++) {
        double own = gaps[c] > Points.SAME ? score.of(c, gaps[c]) : 0;
        if (own > most) {
          best = c;
          most = own;
        }
      }
      if (best < 0) {
        break;
      }
      picked.add(best);
      double[][] taken = {candidates[best]};
      Arrays.setAll(gaps, c -> Math.min(gaps[c], gap.applyAsDouble(candidates[c], taken)));
    }
    return picked.build().toArray();
  }
}
