package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.likelihood.EmulatedOutput;
import dev.sonde.goals.calibrate.likelihood.Residuals;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * How far the emulators' error moves each posterior mean, in its standard deviations. An error ε
 * changes the log-likelihood at θ by Δ(θ) = g(θ)ᵀε(θ), with g its slope, and so a mean by the
 * posterior covariance of θ and Δ. That misses an error that varies fast within the posterior, so
 * the shift is also at least the share of Δ's own spread that falls to one mean or standard
 * deviation.
 */
final class EmulatorShift {
  private static final int MEMBERS = 4;
  private static final int MOST_SITES = 512;

  private EmulatorShift() {}

  static double[] of(
      CalibrationProblem problem,
      CalibrationLikelihood likelihood,
      double[][] draws,
      List<Residuals> residuals,
      Parallel parallel) {
    int conditions =
        likelihood.outputs().stream()
            .mapToInt(output -> ConditionSubset.of(output.measured()).conditions().length)
            .max()
            .orElse(1);
    int count = Math.min(draws.length, MOST_SITES / conditions);
    int[] rows = IntStream.range(0, count).map(i -> i * draws.length / count).toArray();
    double[][] kept = Points.pick(draws, rows);
    double[][] covariance = new double[count][count];
    for (int j = 0; j < likelihood.outputs().size(); j++) {
      int index = j;
      EmulatedOutput output = likelihood.outputs().get(j);
      ConditionSubset subset = ConditionSubset.of(output.measured());
      List<double[][]> slopes =
          Arrays.stream(rows).mapToObj(i -> residuals.get(i).slopes(index)).toList();
      parallel
          .map(
              output.emulators().size(),
              k ->
                  covariance(
                      output.emulators().get(k),
                      subset.points(problem, kept),
                      slopes.stream().map(own -> subset.sums(own[k])).toList()))
          .forEach(
              own ->
                  IntStream.range(0, count)
                      .forEach(a -> RowOps.addScaled(covariance[a], 1, own[a], count)));
    }
    double spread =
        IntStream.range(0, count)
            .mapToDouble(
                a -> covariance[a][a] - Arrays.stream(covariance[a]).average().orElseThrow())
            .average()
            .orElseThrow();
    double least = Math.min(1, Math.sqrt(Math.max(0, spread) / (2 * problem.parameterCount())));
    return Arrays.stream(problem.reported())
        .mapToDouble(
            k -> {
              double[] values = Arrays.stream(kept).mapToDouble(position -> position[k]).toArray();
              double[] scores = OutputScale.of(OutputTransform.NONE, values).toLatent(values);
              return Math.max(
                  least,
                  Math.sqrt(Math.max(0, Vectors.dot(scores, Vectors.apply(covariance, scores))))
                      / count);
            })
        .toArray();
  }

  /**
   * One emulator's share of the covariance of Δ between the draws. {@code slopes} are by draw and
   * condition.
   */
  private static double[][] covariance(
      Emulator emulator, double[][] points, List<double[]> slopes) {
    double[][] covariance = new double[slopes.size()][slopes.size()];
    if (emulator.data().isConstant()) {
      return covariance;
    }
    PendingCovariance error = PendingCovariance.of(emulator, MEMBERS, 0.5);
    PendingCovariance.Sites sites = error.at(points);
    DMatrixRMaj bySite = sites.covariances(sites);
    int each = slopes.get(0).length;
    for (int first = 0; first < points.length; first++) {
      double own = error.unit() * slopes.get(first / each)[first % each];
      for (int second = 0; second < points.length; second++) {
        covariance[first / each][second / each] +=
            own
                * bySite.unsafe_get(first, second)
                * error.unit()
                * slopes.get(second / each)[second % each];
      }
    }
    return covariance;
  }
}
