package dev.sonde.model.acquisition;

import java.util.Arrays;
import java.util.List;

/**
 * How much a run at c would lower the squared error at each of a fixed set of sites x: cov(x, c)² /
 * var(c), summed over the outputs.
 */
final class IntegratedVarianceReduction {
  private final List<OneStepLookahead> lookaheads;
  private final double[] chances;
  private final double[] errors;

  /** A site counts by its chance of success: error where runs fail is of no interest. */
  IntegratedVarianceReduction(
      AcquisitionContext context, ServedOutputs outputs, double[][] points) {
    chances = context.successProbabilities(points);
    errors = new double[points.length];
    lookaheads =
        outputs.all().stream().map(covariance -> new OneStepLookahead(covariance, points)).toList();
    for (OneStepLookahead lookahead : lookaheads) {
      Arrays.setAll(errors, i -> errors[i] + chances[i] * lookahead.variances()[i]);
    }
  }

  /** The squared error at each site before the run. */
  double[] errors() {
    return errors;
  }

  /** A row per candidate and a column per site. */
  double[][] by(double[][] points) {
    double[][] gains = new double[points.length][errors.length];
    for (OneStepLookahead lookahead : lookaheads) {
      double[][] shifts = lookahead.at(points).shifts();
      for (int c = 0; c < points.length; c++) {
        addSquares(gains[c], shifts[c]);
      }
    }
    return gains;
  }

  private void addSquares(double[] gains, double[] shifts) {
    for (int i = 0; i < gains.length; i++) {
      gains[i] += chances[i] * shifts[i] * shifts[i];
    }
  }
}
