package dev.sonde.goals.match.implausibility;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The leave-one-out check of an emulator that is to rule inputs out.
 *
 * @param outside how many runs are more than two standard deviations from their predictions
 * @param widening the factor on its standard deviation with which it passes; 1 if it does as it is
 * @param loss each run's negative log density, once it is widened
 */
public record LooCheck(
    int outside, double worst, double widening, boolean setAside, double[] loss) {
  private static final double SIGNIFICANCE = 0.01;

  /** An error within this share of the target's tolerance rules nothing out, however surprising. */
  private static final double NEGLIGIBLE = 0.01;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  static LooCheck of(Emulator emulator, double tolerance) {
    TrainingSet data = emulator.data();
    if (data.size() < data.dimension() + 3 || data.isConstant()) {
      return new LooCheck(0, 0, 1, true, new double[data.size()]);
    }
    return of(emulator.leaveOneOut(Parallel.SERIAL), data.values(), tolerance);
  }

  private static LooCheck of(List<Prediction> left, double[] values, double tolerance) {
    int n = values.length;
    double[] sds = new double[n];
    double[] errors = new double[n];
    for (int i = 0; i < n; i++) {
      sds[i] = Math.hypot(left.get(i).sd(), NEGLIGIBLE * tolerance);
      double error = Math.abs(values[i] - left.get(i).mean()) / sds[i];
      errors[i] = Double.isFinite(error) ? error : 0;
    }
    int outside = (int) Arrays.stream(errors).filter(error -> error > 2).count();
    double worst = Arrays.stream(errors).max().orElseThrow();
    double widening = widening(errors);
    double[] loss = new double[n];
    Arrays.setAll(loss, i -> Math.log(widening * sds[i]) + Math.pow(errors[i] / widening, 2) / 2);
    return new LooCheck(
        outside, worst, widening, widening > 1 && !(Accuracy.of(left, values).q2() > 0), loss);
  }

  /**
   * The factor on the standard deviations with which these absolute standardised errors pass. They
   * fail if the count beyond 2 sd, or the largest, is more than chance explains. After widening, at
   * most 5% are beyond 2 sd, and the largest is typical for that many errors.
   */
  public static double widening(double[] errors) {
    int n = errors.length;
    double[] sorted = Arrays.stream(errors).sorted().toArray();
    int outside = (int) Arrays.stream(errors).filter(error -> error > 2).count();
    boolean fails =
        BinomialDistribution.of(n, 0.05).survivalProbability(outside - 1) < SIGNIFICANCE
            || sorted[n - 1] > NORMAL.inverseSurvivalProbability(SIGNIFICANCE / (2 * n));
    return fails
        ? Math.max(
            sorted[n - 1 - n / 20] / 2,
            sorted[n - 1] / NORMAL.inverseSurvivalProbability(0.1 / (2 * n)))
        : 1;
  }
}
