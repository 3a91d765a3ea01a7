package dev.sonde.model.emulator;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which of an emulator's distinct points one process has seen.
 *
 * @param indices of the points, in the order of the process's values
 */
public record SeenPoints(int[] indices) {
  SeenPoints with(int index) {
    int[] grown = Arrays.copyOf(indices, indices.length + 1);
    grown[indices.length] = index;
    return new SeenPoints(grown);
  }

  /** The process at each of the emulator's points, as if it had not seen that one. */
  public GaussianProcess.Marginals leftOut(GaussianProcess process, double[][] points) {
    return leftOut(process, points, i -> true);
  }

  /** The same, but NaN where it is not wanted. */
  GaussianProcess.Marginals leftOut(
      GaussianProcess process, double[][] points, IntPredicate wanted) {
    GaussianProcess.Marginals all =
        new GaussianProcess.Marginals(
            new double[points.length], new double[points.length], new double[points.length]);
    GaussianProcess.LeaveOneOut left = process.leaveOneOut();
    boolean[] seen = new boolean[points.length];
    for (int row = 0; row < indices.length; row++) {
      int i = indices[row];
      seen[i] = true;
      all.means()[i] = left.means()[row];
      all.noises()[i] = Math.min(process.noiseVariance(points[i]), left.variances()[row]);
      all.variances()[i] = left.variances()[row] - all.noises()[i];
    }
    int[] others =
        IntStream.range(0, points.length).filter(i -> !seen[i] && wanted.test(i)).toArray();
    if (others.length > 0) {
      GaussianProcess.Marginals at = process.marginals(Points.pick(points, others));
      for (int j = 0; j < others.length; j++) {
        all.means()[others[j]] = at.means()[j];
        all.variances()[others[j]] = at.variances()[j];
        all.noises()[others[j]] = at.noises()[j];
      }
    }
    IntStream.range(0, points.length)
        .filter(wanted.negate())
        .forEach(
            i -> {
              all.means()[i] = Double.NaN;
              all.variances()[i] = Double.NaN;
            });
    return all;
  }
}
