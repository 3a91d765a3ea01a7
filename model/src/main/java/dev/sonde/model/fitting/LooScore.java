package dev.sonde.model.fitting;

import dev.sonde.model.emulator.MixtureComponent;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How one structure predicts the runs that it has not seen, on the output's own scale, where
 * transforms can be compared.
 *
 * @param error the RMS error of each point's mean result
 * @param meanSquaredZ the mean square of the standardised errors, which should be 1
 */
record LooScore(double error, double meanSquaredZ) {
  /** For a structure that has no rival. */
  static final LooScore NONE = new LooScore(1, 1);

  /**
   * Each warp or other parameter of the form makes leave-one-out about this much too good, times
   * the number of runs.
   */
  private static final double FORM_PENALTY = 2;

  /** The mean squared z is pulled towards 1 as if by this many more runs. */
  private static final int PRIOR_RUNS = 3;

  /** A trend can fit a linear output exactly, and weights are ratios of errors; so none is less. */
  private static final double ROUNDING = 1e-15;

  /** The lower levels of fidelity count as much as this many runs at the top. */
  private static final double LOWER_LEVEL_RUNS = 5;

  /** With the hyper-parameters held, so it is optimistic. */
  static LooScore of(MixtureComponent component, FittingData data) {
    return of(LeftOutMoments.of(component, data), data, IntStream.range(0, data.size()).toArray());
  }

  /**
   * On these points. The top level of any fidelity sets the variance. While it has few runs, the
   * other levels have their say in the error too, since they show which kernel suits.
   */
  static LooScore of(LeftOutMoments left, FittingData data, int[] points) {
    int[] top = Arrays.stream(points).filter(data::isTop).toArray();
    if (top.length == points.length || top.length == 0) {
      return pooled(left, data, points);
    }
    LooScore own = pooled(left, data, top);
    LooScore below =
        pooled(left, data, Arrays.stream(points).filter(i -> !data.isTop(i)).toArray());
    double share = top.length / (top.length + LOWER_LEVEL_RUNS);
    return new LooScore(
        Math.pow(own.error, share) * Math.pow(below.error, 1 - share), own.meanSquaredZ);
  }

  private static LooScore pooled(LeftOutMoments left, FittingData data, int[] points) {
    double[][] errors = left.errors(data);
    double squaredErrors = 0;
    double squaredZ = PRIOR_RUNS;
    int known = 0;
    int runs = PRIOR_RUNS;
    for (int i : points) {
      for (double error : errors[i]) {
        double square = error * error / left.variances()[i];
        squaredZ += Double.isNaN(square) ? 1 : Math.min(square, LeftOutMoments.LARGEST_SQUARE);
        runs++;
      }
      // The scatter of the repeats is the same under every structure, and would only hide their
      // differences.
      double mean = Arrays.stream(errors[i]).average().orElseThrow();
      squaredErrors += Double.isNaN(mean) ? 0 : errors[i].length * mean * mean;
      known += Double.isNaN(mean) ? 0 : errors[i].length;
    }
    return new LooScore(
        known == 0
            ? Double.POSITIVE_INFINITY
            : Math.max(ROUNDING, Math.sqrt(squaredErrors / known)),
        squaredZ / runs);
  }

  /** The factors by which leave-one-out is usually too good, where no folds have measured them. */
  static LooScore usualOptimism(HyperparameterPosterior posterior) {
    double factor = Math.exp(FORM_PENALTY * posterior.formParameters() / posterior.runs());
    return new LooScore(factor, factor * factor);
  }

  LooScore times(LooScore optimism) {
    return new LooScore(error * optimism.error, meanSquaredZ * optimism.meanSquaredZ);
  }
}
