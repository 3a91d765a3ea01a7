package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.space.Points;
import java.util.Arrays;

/**
 * A few of an output's conditions, spread out, that stand for them all where emulators' errors are
 * compared.
 *
 * @param nearest for each of the output's conditions, the one of these that stands for it
 */
public record ConditionSubset(double[][] conditions, int[] nearest) {
  private static final int MOST = 6;

  public static ConditionSubset of(MeasuredOutput output) {
    double[][] all = output.conditions();
    double[][] kept = Points.pick(all, Points.farthestFirst(all, MOST));
    return new ConditionSubset(
        kept, Arrays.stream(all).mapToInt(own -> Points.nearest(own, kept)).toArray());
  }

  /** The sums of a figure that is given by the output's conditions. */
  public double[] sums(double[] figures) {
    double[] sums = new double[conditions.length];
    for (int c = 0; c < figures.length; c++) {
      sums[nearest[c]] += figures[c];
    }
    return sums;
  }

  /** Each of these conditions at the first position, then at the second, and so on. */
  public double[][] points(CalibrationProblem problem, double[][] positions) {
    return Arrays.stream(positions)
        .map(problem::parametersAt)
        .flatMap(parameters -> Arrays.stream(conditions).map(own -> problem.point(own, parameters)))
        .toArray(double[][]::new);
  }
}
