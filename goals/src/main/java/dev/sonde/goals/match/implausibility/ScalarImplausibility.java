package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The implausibility of a scalar target. The local emulator, if there is one, is used at points
 * whose nearest run is in its training set, and the global emulator elsewhere.
 */
record ScalarImplausibility(MatchTarget target, Widened global, Optional<LocalEmulator> local)
    implements TargetImplausibility {
  /** Outside these implausibilities, the shape of a prediction changes no verdict. */
  private static final double PLAINLY_PLAUSIBLE = 1.5;

  private static final double PLAINLY_RULED_OUT = 300;

  /**
   * A smaller tail leaves the implausibility as it is, so that it still slopes towards the target.
   */
  private static final double LEAST_TAIL = 1e-6;

  /** A point is away from a border if one regime has more than this chance. */
  private static final double SURE_SIDE = 0.975;

  private static final int NOISE_PROBES = 200;
  private static final double LARGEST_SHIFT = 3.5;
  private static final double SHIFT_STEP = 0.7;

  /**
   * An emulator with the guard's factor on its standard deviation.
   *
   * @param usualNoise the sd of its noise over its runs, if that varies and no repeats have
   *     measured it; else 0
   */
  record Widened(Emulator emulator, double widening, double usualNoise) {
    Widened(Emulator emulator, double widening) {
      this(emulator, widening, usualNoise(emulator));
    }

    private static double usualNoise(Emulator emulator) {
      if (emulator.structure().noise() == null || emulator.distinct().hasScatter()) {
        return 0;
      }
      List<Prediction> atRuns =
          emulator.predict(Points.thinned(emulator.distinct().points(), NOISE_PROBES));
      return atRuns.stream().mapToDouble(Prediction::noiseSd).reduce(0, Math::hypot)
          / Math.sqrt(atRuns.size());
    }

    double sd(Prediction prediction) {
      return sd(prediction.sd(), Prediction.noiseShare(List.of(prediction)));
    }

    /**
     * Low noise that was inferred from residuals alone may be luck, so to rule inputs out it is
     * raised to the usual noise.
     */
    double sd(double sd, double noiseShare) {
      double noise = sd * Math.sqrt(noiseShare);
      return widening
          * (noise < usualNoise
              ? Math.hypot(sd, Math.sqrt(usualNoise + noise) * Math.sqrt(usualNoise - noise))
              : sd);
    }
  }

  /**
   * @param others the points of the successful runs outside its training set
   */
  record LocalEmulator(Widened own, double[][] others) {
    boolean covers(double[] point) {
      return Points.gap(point, own.emulator.data().points()) <= Points.gap(point, others);
    }
  }

  @Override
  public Values at(double[][] points) {
    PredictiveMoments moments = moments(points);
    Values values = Values.none(points.length);
    double tolerance = tolerance();
    for (int i = 0; i < points.length; i++) {
      double ratio = Math.pow(moments.sds()[i] / tolerance, 2);
      double implausibility = target.miss(moments.means()[i]) / tolerance / Math.sqrt(1 + ratio);
      // An error that overflows rules nothing out.
      values.implausibilities()[i] = Double.isNaN(implausibility) ? 0 : implausibility;
      values.doubts()[i] =
          Double.isFinite(ratio) ? (1 - moments.noises()[i]) * ratio / (1 + ratio) : 1;
    }
    if (global.emulator.isLopsided()
        || local.filter(own -> own.own.emulator.isLopsided()).isPresent()) {
      byEmulator(
          points,
          (used, rows) ->
              lowerToTails(
                  used,
                  points,
                  bySide(used, points, rows, values.implausibilities()),
                  values.implausibilities()));
    }
    return values;
  }

  /**
   * Away from a jump's border, the small chance of the other side swells the variance, yet gives no
   * value in between. There each regime is judged by itself, and an unlikely one adds the normal
   * deviate of its chance. Returns the other rows: near the border any value in between may occur,
   * since the jump may be a steep front.
   */
  private int[] bySide(Widened used, double[][] points, int[] rows, double[] implausibilities) {
    if (used.emulator.classifier().isEmpty()) {
      return rows;
    }
    List<Prediction> predictions = used.emulator.predict(Points.pick(points, rows));
    IntStream.Builder nearBorder = IntStream.builder();
    double tolerance = tolerance();
    for (int j = 0; j < rows.length; j++) {
      List<Prediction.RegimePrediction> sides = predictions.get(j).byRegime();
      if (sides.stream().noneMatch(side -> side.probability() > SURE_SIDE)) {
        nearBorder.add(rows[j]);
        continue;
      }
      implausibilities[rows[j]] =
          sides.stream()
              .mapToDouble(
                  side -> {
                    double own =
                        target.miss(side.given().mean())
                            / Math.hypot(tolerance, used.sd(side.given()));
                    return Double.isNaN(own)
                        ? 0
                        : side.probability() > SURE_SIDE
                            ? own
                            : Math.hypot(
                                Math.max(0, own),
                                HeldOutRun.deviate(side.probability()) / used.widening);
                  })
              .min()
              .orElseThrow();
    }
    return nearBorder.build().toArray();
  }

  /**
   * Near a floor or a jump, a value many standard deviations from the mean can be likely. So the
   * implausibility is at most the normal deviate of the prediction's own tail at the target, where
   * the tolerance may carry part of the miss: the least over k of √(k² + deviate(z ∓ k ·
   * tolerance)²).
   */
  private void lowerToTails(
      Widened used, double[][] points, int[] rows, double[] implausibilities) {
    int[] doubtful =
        Arrays.stream(rows)
            .filter(
                i ->
                    used.emulator.isLopsided()
                        && implausibilities[i] > PLAINLY_PLAUSIBLE
                        && implausibilities[i] < PLAINLY_RULED_OUT)
            .toArray();
    List<Prediction> predictions = used.emulator.predict(Points.pick(points, doubtful));
    for (int j = 0; j < doubtful.length; j++) {
      Prediction prediction = predictions.get(j);
      double towards = Math.signum(prediction.mean() - target.observed()[0]);
      for (double k = 0;
          k < Math.min(LARGEST_SHIFT, implausibilities[doubtful[j]]);
          k += SHIFT_STEP) {
        double tail =
            prediction.tailProbability(target.observed()[0] + towards * k * target.tolerance());
        if (tail > LEAST_TAIL) {
          implausibilities[doubtful[j]] =
              Math.min(
                  implausibilities[doubtful[j]],
                  Math.hypot(k, HeldOutRun.deviate(tail) / used.widening));
        }
      }
    }
  }

  @Override
  public Emulator leading() {
    return local.map(LocalEmulator::own).orElse(global).emulator;
  }

  @Override
  public double reconciling(double[] point, double cutoff) {
    PredictiveMoments moments = moments(new double[][] {point});
    double needed = Math.pow(Math.max(0, target.miss(moments.means()[0])) / cutoff, 2);
    return Math.sqrt(
        Math.max(0, needed - Math.pow(moments.sds()[0], 2) - target.sd() * target.sd()));
  }

  /** An exact limit gets a tolerance near rounding, so that the implausibility stays finite. */
  private double tolerance() {
    if (target.tolerance() > 0) {
      return target.tolerance();
    }
    DoubleSummaryStatistics runs =
        Arrays.stream(global.emulator.data().values()).summaryStatistics();
    return Math.max(Double.MIN_NORMAL, 1e-9 * (runs.getMax() - runs.getMin()));
  }

  private PredictiveMoments moments(double[][] points) {
    PredictiveMoments all =
        new PredictiveMoments(
            new double[points.length], new double[points.length], new double[points.length]);
    byEmulator(
        points,
        (used, rows) -> {
          PredictiveMoments part = PredictiveMoments.of(used.emulator, Points.pick(points, rows));
          for (int j = 0; j < rows.length; j++) {
            all.means()[rows[j]] = part.means()[j];
            all.sds()[rows[j]] = used.sd(part.sds()[j], part.noises()[j]);
            all.noises()[rows[j]] = part.noises()[j];
          }
        });
    return all;
  }

  /** Hands each emulator the indices of the points at which it is used, if there are any. */
  private void byEmulator(double[][] points, BiConsumer<Widened, int[]> action) {
    if (local.isEmpty() && points.length > 0) {
      action.accept(global, IntStream.range(0, points.length).toArray());
      return;
    }
    IntStream.range(0, points.length)
        .boxed()
        .collect(Collectors.groupingBy(i -> local.isPresent() && local.get().covers(points[i])))
        .forEach(
            (isLocal, rows) ->
                action.accept(
                    isLocal ? local.orElseThrow().own : global,
                    rows.stream().mapToInt(i -> i).toArray()));
  }
}
