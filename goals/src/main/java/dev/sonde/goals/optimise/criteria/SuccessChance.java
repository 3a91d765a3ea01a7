package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weight of a point where some runs have failed. An optimum is often at the edge of where they
 * do, and runs then crowd that edge; the emulator of success learns a short length scale from them,
 * and forgets the region behind. So its chance is multiplied by that of the nearest runs, 1 / (1 +
 * (s / f)⁴), at distances s from a success and f from a failure.
 */
final class SuccessChance {

  /**
   * Its exponent is multiplied by this for each failure in a row, lest they look like a broken
   * simulator.
   */
  private static final double CAUTION = 3;

  private static final int LONGEST_STREAK = 4;

  private final double exponent;
  private final Optional<OutputForecast> labels;
  private final double[][] successes;
  private final double[][] failures;

  SuccessChance(Snapshot snapshot) {
    labels = snapshot.survival().map(fit -> OutputForecast.of(fit.emulator(), false));
    successes = RunResults.points(snapshot.results().successes());
    failures = RunResults.points(snapshot.results().failures());
    List<RunResults.Result> all = snapshot.results().all();
    long streak =
        IntStream.range(0, Math.min(LONGEST_STREAK, all.size()))
            .takeWhile(back -> !all.get(all.size() - 1 - back).succeeded())
            .count();
    exponent = AcquisitionOptimiser.SUCCESS_EXPONENT * Math.pow(CAUTION, (double) streak);
  }

  LogValue weightAt(double[] point, boolean withGradient) {
    if (labels.isEmpty()) {
      return LogValue.ONE;
    }
    LogValue emulated =
        FeasibleImprovement.mixed(
            labels.get().at(point, withGradient),
            law -> law.probability(0, Double.POSITIVE_INFINITY));
    LogValue failure = fourthPower(point, failures);
    LogValue nearest = failure.times(failure.plus(fourthPower(point, successes)).power(-1));
    return emulated.times(nearest).power(exponent);
  }

  /** Of the distance to the nearest of these runs. */
  private static LogValue fourthPower(double[] point, double[][] runs) {
    double[] offset = Vectors.minus(point, runs[Points.nearest(point, runs)]);
    double square = Vectors.square(offset) + 1e-16;
    return new LogValue(2 * Math.log(square), Vectors.times(4 / square, offset));
  }
}
