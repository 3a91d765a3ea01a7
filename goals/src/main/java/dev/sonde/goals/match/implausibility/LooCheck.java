package dev.sonde.goals.match.implausibility;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The check of an emulator that is to rule inputs out, on results that it had not seen: its
 * forecasts or its folds, or else leave-one-out.
 *
 * @param outside how many runs are more than two standard deviations from their predictions
 * @param checked how many runs were checked
 * @param widening the factor on its standard deviation with which it passes; 1 if it does as it is
 * @param loss each run's negative log density, once it is widened
 */
public record LooCheck(
    int outside, int checked, double worst, double widening, boolean setAside, double[] loss) {
  private static final double SIGNIFICANCE = 0.01;

  /** At the top level of a fidelity. */
  static final int FEWEST_CHECKED = 4;

  /** An error within this share of the target's tolerance rules nothing out, however surprising. */
  private static final double NEGLIGIBLE = 0.01;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  static LooCheck of(EmulatorFit fit, double tolerance) {
    Emulator emulator = fit.emulator();
    TrainingSet data = emulator.data();
    if (emulator.distinct().size() < data.dimension() + 3
        || data.isConstant()
        || emulator.checked().length < FEWEST_CHECKED) {
      return new LooCheck(0, 0, 0, 1, true, new double[data.size()]);
    }
    List<Prediction> left = emulator.leaveOneOut(Parallel.SERIAL);
    int[] trusted = emulator.checked();
    List<Optional<HeldOutRun>> runs =
        Arrays.stream(trusted)
            .mapToObj(i -> HeldOutRun.of(data.points()[i], data.values()[i], left.get(i), 1))
            .toList();
    List<HeldOutRun> judged =
        fit.validation().judged().isEmpty()
            ? runs.stream().flatMap(Optional::stream).toList()
            : fit.validation().judged();
    double[] errors =
        judged.stream().mapToDouble(run -> standardised(run, emulator, tolerance)).toArray();
    double widening = errors.length == 0 ? 1 : widening(errors);
    double[] loss = new double[data.size()];
    Arrays.fill(
        loss,
        Math.log(
            OutputScale.of(OutputTransform.NONE, data.values())
                .slope(0))); // Of a run that may be anything.
    for (int j = 0; j < trusted.length; j++) {
      int i = trusted[j];
      runs.get(j).ifPresent(run -> loss[i] = loss(run, emulator, widening, tolerance));
    }
    return new LooCheck(
        (int) Arrays.stream(errors).filter(error -> error > 2).count(),
        errors.length,
        Arrays.stream(errors).max().orElse(0),
        widening,
        widening > 1 && !(Accuracy.of(left, data.values(), trusted).q2() > 0),
        loss);
  }

  /**
   * The sum of {@link #loss}, or what the fit's folds give for as many runs if that is more: a
   * ridge or varying noise flatters leave-one-out.
   */
  double totalLoss(EmulatorFit fit, double tolerance) {
    double refitted =
        fit.validation().folds().stream()
            .mapToDouble(run -> loss(run, fit.emulator(), widening, tolerance))
            .average()
            .orElse(Double.NEGATIVE_INFINITY);
    return Math.max(Arrays.stream(loss).sum(), refitted * loss.length);
  }

  private static double loss(HeldOutRun run, Emulator emulator, double widening, double tolerance) {
    return Math.log(widening * sd(run, tolerance))
        + Math.pow(standardised(run, emulator, tolerance) / widening, 2) / 2;
  }

  private static double sd(HeldOutRun run, double tolerance) {
    return Math.max(Math.hypot(run.sd(), NEGLIGIBLE * tolerance), Double.MIN_NORMAL);
  }

  /**
   * As the implausibility measures it, which for a lopsided prediction is no more than the deviate.
   */
  private static double standardised(HeldOutRun run, Emulator emulator, double tolerance) {
    double z = Math.abs(run.error()) / sd(run, tolerance);
    return Double.isNaN(z) ? 0 : emulator.isLopsided() ? Math.min(z, run.deviate()) : z;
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
