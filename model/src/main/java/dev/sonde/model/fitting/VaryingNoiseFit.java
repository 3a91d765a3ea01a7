package dev.sonde.model.fitting;

import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.kernel.KernelExpansion;
import dev.sonde.model.gp.noise.NoiseShape;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Learns a {@link NoiseShape}, by turns with the mean. Given the mean, the evidence on the noise λ
 * at a point is the scatter of its repeats, with ν degrees of freedom, and the leave-one-out error
 * r of their mean, whose variance is s = v + λ/count. Fisher scoring turns those into a working
 * value of ln λ with the weight (ν + ρ²)/2, where ρ = λ / (count · s), and a process is fitted to
 * the working values. Immutable.
 */
public final class VaryingNoiseFit {
  /** The fit is cubic in the points; beyond this many it takes an even share of them. */
  private static final int MOST_POINTS = 1000;

  /** With more points than this, a mean cannot bend through the noise, and needs no first guess. */
  private static final int MOST_GUESSED = 300;

  private static final int ROUNDS = 4;
  private static final int SCORING_STEPS = 3;

  /** No step of ln λ is longer, and no working value further from it than the second. */
  private static final double LONGEST_STEP = 1.5;

  private static final double LARGEST_RESIDUAL = 12;

  /** A point where the noise is lost in the emulator's own error still has this weight. */
  private static final double LEAST_WEIGHT = 0.005;

  /**
   * Varying noise is given up if the first round finds it no likelier than constant noise, by this
   * logarithm.
   */
  private static final double LEAST_GAIN = 1;

  /**
   * A mean that interpolates the noise would leave none to explain, so at least this share of the
   * error starts as noise.
   */
  private static final double LEAST_STARTING_SHARE = 0.3;

  private final FittingData data;
  private final SingleProcessFit mean;
  private final KernelExpansion pilot;
  private final LogVarianceFit logVariance;
  private final Observations working;

  private VaryingNoiseFit(
      FittingData data,
      SingleProcessFit mean,
      KernelExpansion pilot,
      LogVarianceFit logVariance,
      Observations working) {
    this.data = data;
    this.mean = mean;
    this.pilot = pilot;
    this.logVariance = logVariance;
    this.working = working;
  }

  /** Empty if the noise looks constant. It is the noise of the transformed output. */
  public static Optional<VaryingNoiseFit> of(OutputTransform transform, FittingData all) {
    FittingData data = all.thinned(MOST_POINTS);
    SingleProcessFit plain = SingleProcessFit.of(KernelExpansion.FAMILY, transform, data);
    Optional<FittingData> guess =
        data.size() > MOST_GUESSED ? Optional.empty() : VarianceFunctionFit.of(plain, data);
    VaryingNoiseFit fit =
        round(
            guess.orElse(data),
            guess
                .map(own -> SingleProcessFit.of(KernelExpansion.FAMILY, transform, own))
                .orElse(plain),
            LogVarianceFit.start(data.dimension() + 1));

    if (!(fit.evidence() > LEAST_GAIN)) {
      return Optional.empty();
    }
    for (int round = 1; round < ROUNDS; round++) {
      fit = fit.carriedTo(data);
    }
    return Optional.of(fit);
  }

  /** One more round, on these runs. The transform must admit them. */
  public VaryingNoiseFit carriedTo(FittingData all) {
    FittingData shaped = all.thinned(MOST_POINTS).withNoise(shape());
    return round(shaped, mean.carriedTo(shaped), logVariance);
  }

  public OutputTransform transform() {
    return mean.component().scale().transform();
  }

  /** How much likelier it makes the runs than constant noise does, as a logarithm. */
  public double evidence() {
    return logVariance.gain(working);
  }

  /** Its logarithm is about 0 on average over the runs. */
  public NoiseShape shape() {
    return new NoiseShape(pilot, logVariance.mean(working));
  }

  /** The shape after one more round without a fold's runs. */
  public NoiseShape without(int fold) {
    return carriedTo(data.subset(data.outside(fold))).shape();
  }

  private static VaryingNoiseFit round(
      FittingData data, SingleProcessFit mean, LogVarianceFit earlier) {
    int n = data.size();
    Observations seen = data.observations(mean.component().scale());
    GaussianProcess.LeaveOneOut left = mean.process().leaveOneOut();
    double[] errors = Vectors.minus(seen.values(), left.means());
    double[] variances = new double[n];
    double[] logNoises = new double[n];
    for (int i = 0; i < n; i++) {
      double noise =
          mean.variance()
              * mean.component().noise().varianceAt(seen.points()[i])
              * seen.noiseFactors()[i];
      double total = mean.variance() * left.variances()[i];
      double start =
          data.runs().hasScatter() ? noise : Math.max(noise, LEAST_STARTING_SHARE * total);
      variances[i] = Math.max(0, total - start);
      logNoises[i] = Math.log(start + Double.MIN_NORMAL);
    }
    DoubleSummaryStatistics span = Arrays.stream(left.means()).summaryStatistics();
    double width = Math.max(span.getMax() - span.getMin(), GaussianProcess.RESOLUTION);
    KernelExpansion pilot = mean.mean(data).scaled(1 / width, -span.getMin() / width);
    // A run's own noise must not move the mean that explains that noise.
    double[][] points = new double[n][];
    Arrays.setAll(
        points, i -> Vectors.join(data.points()[i], (left.means()[i] - span.getMin()) / width));
    Observations working = working(points, seen, errors, variances, logNoises);
    LogVarianceFit fit = earlier;
    for (int step = 0; step < SCORING_STEPS; step++) {
      fit = step == 1 ? fit : fit.climbed(working);
      ToDoubleFunction<double[]> smoothed = fit.mean(working).function();
      for (int i = 0; i < n; i++) {
        logNoises[i] +=
            Math.max(
                -LONGEST_STEP,
                Math.min(LONGEST_STEP, smoothed.applyAsDouble(points[i]) - logNoises[i]));
      }
      working = working(points, seen, errors, variances, logNoises);
    }
    double level = Arrays.stream(logNoises).average().orElseThrow();
    Observations centred =
        Observations.of(points, Arrays.stream(working.values()).map(g -> g - level).toArray())
            .withNoiseFactors(working.noiseFactors());
    return new VaryingNoiseFit(data, mean, pilot, fit, centred);
  }

  private static Observations working(
      double[][] points,
      Observations seen,
      double[] errors,
      double[] variances,
      double[] logNoises) {
    double[] values = new double[points.length];
    double[] weights = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      double noise = Math.exp(logNoises[i]);
      int count = seen.counts()[i];
      double total = variances[i] + noise / count;
      double share = noise / count / total;
      double score =
          (seen.squares()[i] / noise - (count - 1) + share * (errors[i] * errors[i] / total - 1))
              / 2;
      weights[i] = Math.max(LEAST_WEIGHT, (count - 1 + share * share) / 2);
      values[i] =
          logNoises[i]
              + Math.min(score / weights[i], LARGEST_RESIDUAL * Math.max(1, 1 / share / count));
    }
    return LogVarianceFit.working(points, values, weights);
  }
}
