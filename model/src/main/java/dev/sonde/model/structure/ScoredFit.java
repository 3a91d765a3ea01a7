package dev.sonde.model.structure;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.Regimes;
import dev.sonde.model.emulator.Validation;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A fit with the log score of its held-out predictions, by which structures are compared. A result
 * is scored by the chance of a narrow interval about it, so that a mass on a floor and a density
 * compare; and one run in a hundred may be anything, so that no one run decides.
 *
 * @param heldOut by distinct point
 * @param logScores likewise, averaged over the point's runs
 */
record ScoredFit(StructuredFit fit, List<Prediction> heldOut, double[] logScores) {
  static final double STRAY_SHARE = 0.01;

  /**
   * Half of the interval, as a share of the output's range, unless the values are rounded more
   * coarsely.
   */
  static final double RESOLUTION = 1e-7;

  private static final double NOISY_SHARE = 0.25;

  /** Runs whose noise is within a factor of 10 of the greatest. */
  private static final int FEWEST_NOISY = 10;

  private static final double MOST_MISCLASSIFIED = 0.1;

  /** The fit must be weighed. */
  static ScoredFit of(StructuredFit fit, Parallel parallel) {
    DistinctRuns runs = fit.problem().data().runs();
    List<Prediction> heldOut = fit.heldOut(parallel);
    DoubleSummaryStatistics span = Arrays.stream(runs.allValues()).summaryStatistics();
    double halfRange = span.getMax() / 2 - span.getMin() / 2;
    double half = Math.max(Plateaus.rounding(runs), 2 * RESOLUTION * halfRange);
    double[] scores = new double[runs.size()];
    Arrays.setAll(
        scores,
        i ->
            Arrays.stream(runs.values()[i])
                .map(y -> heldOut.get(i).cumulative(y + half) - heldOut.get(i).cumulative(y - half))
                .map(chance -> Math.log((chance > 0 ? chance : 0) + STRAY_SHARE * half / halfRange))
                .average()
                .orElseThrow());
    return new ScoredFit(fit, heldOut, scores);
  }

  /**
   * The gain in log score over another fit of the same runs, less so many of its standard errors.
   */
  double gainOver(ScoredFit other, double standardErrors) {
    return gainOver(other, standardErrors, IntStream.range(0, logScores.length).toArray());
  }

  /** The same, at these points alone. */
  double gainOver(ScoredFit other, double standardErrors, int[] points) {
    double[] gains =
        Arrays.stream(points).mapToDouble(i -> logScores[i] - other.logScores[i]).toArray();
    double sum = Arrays.stream(gains).sum();
    double squares = Arrays.stream(gains).map(gain -> Math.pow(gain - sum / gains.length, 2)).sum();
    return sum - standardErrors * Math.sqrt(squares) - labelPrice() + other.labelPrice();
  }

  private double labelPrice() {
    return TrialPartition.labelPrice(
        fit.parts().stream().mapToInt(part -> part.data().size()).toArray());
  }

  /**
   * Whether the structure holds up in the full fit, and not only in the quick one that found it.
   */
  boolean isConfirmed() {
    return confirmsBadRuns() && !takesChanceForAJump();
  }

  /**
   * A stochastic simulator may give either of two outcomes at one point; their runs are then
   * interleaved, with no border between them.
   */
  private boolean takesChanceForAJump() {
    if (!fit.problem().isStochastic()
        || !fit.structure().border().equals(Optional.of(Regimes.Border.JUMP))) {
      return false;
    }
    int[] labels = fit.structure().labels(fit.problem().data().points());
    long wrong =
        Arrays.stream(trusted())
            .filter(
                i ->
                    heldOut.get(i).byRegime().stream()
                        .noneMatch(own -> own.regime() == labels[i] && own.probability() > 0.5))
            .count();
    return wrong > MOST_MISCLASSIFIED * labels.length;
  }

  /**
   * Whether every point that is set aside is far off. The only runs that differ from a constant are
   * not: they are all that is known of a rare event.
   */
  private boolean confirmsBadRuns() {
    DistinctRuns runs = fit.problem().data().runs();
    int[] labels = fit.structure().labels(runs.points());
    DoubleSummaryStatistics span =
        Arrays.stream(runs.subset(trusted()).allValues()).summaryStatistics();
    return IntStream.range(0, labels.length)
        .filter(i -> labels[i] == OutputStructure.SET_ASIDE)
        .allMatch(
            i ->
                heldOut.get(i).byRegime().stream()
                    .map(Prediction.RegimePrediction::given)
                    .allMatch(
                        own -> {
                          double error = runs.values()[i][0] - own.mean();
                          return span.getMax() > span.getMin()
                              && BadRunSearch.isFar(
                                  error / own.sd(),
                                  error / (span.getMax() - span.getMin()),
                                  runs.size());
                        }));
  }

  /** Whether the output is known to be noisy, or noise is much of this fit's error. */
  boolean isNoisy() {
    return fit.problem().isStochastic() || Prediction.noiseShare(heldOut) > NOISY_SHARE;
  }

  /**
   * Whether the likelihood leaves no doubt of noise, in more runs than a narrow peak would reach.
   */
  boolean hasClearNoise() {
    double[] noises = heldOut.stream().mapToDouble(Prediction::noiseSd).toArray();
    double most = Arrays.stream(noises).max().orElse(0);
    return fit.hasEvidentNoise()
        && Arrays.stream(noises).filter(noise -> noise > most / 10).count() >= FEWEST_NOISY;
  }

  /** The points that are not set aside. */
  int[] trusted() {
    int[] labels = fit.structure().labels(fit.problem().data().points());
    return IntStream.range(0, labels.length).filter(i -> labels[i] >= 0).toArray();
  }

  /**
   * The first run at each point that is not set aside or below the top level of fidelity; none
   * unless the folds were refitted.
   */
  List<HeldOutRun> folds() {
    DistinctRuns runs = fit.problem().data().runs();
    int[] trusted =
        fit.hasFolds()
            ? Arrays.stream(trusted()).filter(fit.problem().data()::isTop).toArray()
            : new int[0];
    return Arrays.stream(Points.scattered(trusted.length, Validation.MOST_RUNS))
        .map(j -> trusted[j])
        .mapToObj(i -> HeldOutRun.of(runs.points()[i], runs.values()[i][0], heldOut.get(i), 1))
        .flatMap(Optional::stream)
        .toList();
  }
}
