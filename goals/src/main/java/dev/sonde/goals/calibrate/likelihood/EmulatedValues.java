package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.collapsed.MixtureReduction;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One emulator, of a scalar or of a field's mode, under all of the measured conditions, as a
 * function of the parameters.
 */
final class EmulatedValues {
  private final CalibrationProblem problem;
  private final double[][] conditions;
  private final CollapsedGp process;
  private final double unit;
  private final Optional<ScaledError> approximation;

  /** The means by condition, and the covariance of their errors. */
  record Joint(double[] means, double[][] covariance) {}

  /**
   * An error whose covariance keeps its shape, and whose logarithmic size is a regression on the
   * parameters, within the span that it was fitted on.
   */
  private record ScaledError(double[][] shape, Regression logSize, DoubleSummaryStatistics span) {
    double[][] at(double[] parameters) {
      double size =
          Math.exp(Math.max(span.getMin(), Math.min(span.getMax(), logSize.at(parameters))));
      return Arrays.stream(shape).map(row -> Vectors.times(size, row)).toArray(double[][]::new);
    }
  }

  /**
   * @param probes parameters where the posterior may be
   * @param unit the least error of the emulator that would matter
   * @param approximate whether the error is too dear to compute at every step of a chain
   */
  EmulatedValues(
      CalibrationProblem problem,
      double[][] conditions,
      Emulator emulator,
      double[][] probes,
      double unit,
      boolean approximate) {
    this.problem = problem;
    this.conditions = conditions;
    this.unit = unit;
    double[][] points = new double[probes.length][];
    Arrays.setAll(points, i -> problem.point(conditions[i % conditions.length], probes[i]));
    process = MixtureReduction.of(emulator, points, unit);
    approximation = approximate ? Optional.of(scaledError(probes)) : Optional.empty();
  }

  private ScaledError scaledError(double[][] probes) {
    double[][] shape = new double[conditions.length][conditions.length];
    double[] logSizes = new double[probes.length];
    for (int i = 0; i < probes.length; i++) {
      double[][] covariance = exactlyAt(probes[i]).covariance;
      double size =
          Double.MIN_NORMAL
              + IntStream.range(0, shape.length).mapToDouble(c -> covariance[c][c]).sum();
      logSizes[i] = Math.log(size);
      for (int c = 0; c < shape.length; c++) {
        RowOps.addScaled(shape[c], 1 / size / probes.length, covariance[c], shape.length);
      }
    }
    return new ScaledError(
        shape, Regression.of(probes, logSizes), Arrays.stream(logSizes).summaryStatistics());
  }

  double[] means(double[] parameters) {
    double[] means = new double[conditions.length];
    Arrays.setAll(means, c -> unit * process.mean(problem.point(conditions[c], parameters)));
    return means;
  }

  Joint at(double[] parameters) {
    return approximation.isPresent()
        ? new Joint(means(parameters), approximation.get().at(parameters))
        : exactlyAt(parameters);
  }

  private Joint exactlyAt(double[] parameters) {
    int count = conditions.length;
    List<CollapsedGp.Marginal> marginals = new ArrayList<>(count);
    for (double[] condition : conditions) {
      marginals.add(process.marginalAt(problem.point(condition, parameters)));
    }
    double[] means = new double[count];
    double[][] covariance = new double[count][];
    Optional<CollapsedGp.Group> group =
        count > 1 ? Optional.of(process.group(marginals)) : Optional.empty();
    for (int c = 0; c < count; c++) {
      means[c] = unit * marginals.get(c).mean();
      double[] row = group.isPresent() ? group.get().covariances(marginals.get(c)) : new double[1];
      row[c] = marginals.get(c).variance();
      covariance[c] = Vectors.times(unit * unit, row);
    }
    return new Joint(means, covariance);
  }
}
