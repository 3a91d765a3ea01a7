package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.Vectors;
import java.util.function.DoubleBinaryOperator;

/**
 * One member of an output's mixture at one point: T(y / magnitude) is normal. Each gradient is by
 * the inputs, and empty if none was asked for.
 *
 * @param weight its share of the mixture
 * @param noise the sd of a run's noise, if that is not part of {@code sd}
 */
record TransformedNormal(
    LogValue weight,
    OutputTransform transform,
    double magnitude,
    double mean,
    double[] meanGradient,
    double sd,
    double[] sdGradient,
    double noise) {
  /** A transform needs positive values, so a threshold is at least this share of the magnitude. */
  private static final double LEAST_THRESHOLD = 1e-100;

  /** The relative step of the differences in z and in the sd; the rest of a gradient is exact. */
  private static final double STEP = 1e-7;

  /** A plain normal, with no gradient. */
  static TransformedNormal of(double mean, double sd) {
    return new TransformedNormal(
        LogValue.ONE, OutputTransform.NONE, 1, mean, LogValue.FLAT, sd, LogValue.FLAT, 0);
  }

  /** With this sd of y added to its own in quadrature, and first multiplied by {@code factor}. */
  TransformedNormal blurred(double factor, double blur) {
    double slope = Math.max(Math.abs(transform.backSlope(mean)), 1e-3);
    double wider = Math.hypot(factor * sd, blur / magnitude / slope);
    return withSd(wider, Vectors.times(factor * factor * sd / wider, sdGradient));
  }

  private TransformedNormal withSd(double other, double[] gradient) {
    return new TransformedNormal(
        weight, transform, magnitude, mean, meanGradient, other, gradient, noise);
  }

  /** The median of y. */
  double value() {
    return magnitude * transform.back(transform == OutputTransform.SQRT ? Math.max(0, mean) : mean);
  }

  double[] valueGradient() {
    double at = transform == OutputTransform.SQRT ? Math.max(0, mean) : mean;
    return Vectors.times(magnitude * transform.backSlope(at), meanGradient);
  }

  /** P(lower ≤ y ≤ upper), from the tails on the side where they do not cancel. */
  LogValue probability(double lower, double upper) {
    if (Double.isInfinite(lower) || Double.isInfinite(upper)) {
      return Double.isFinite(upper)
          ? tail(upper, false)
          : Double.isFinite(lower) ? tail(lower, true) : LogValue.ONE;
    }
    return 2 * mean > transformed(lower) + transformed(upper)
        ? tail(upper, false).minus(tail(lower, false))
        : tail(lower, true).minus(tail(upper, true));
  }

  private LogValue tail(double threshold, boolean above) {
    return chained(threshold, above, (z, s) -> NormalExcess.logProbability(z));
  }

  /** E max(0, threshold − y), or E max(0, y − threshold). A negative root counts as 0. */
  LogValue improvement(double threshold, boolean above) {
    if (transform == OutputTransform.LOG && above && sd > OutputTransform.WIDEST_LOG_SD) {
      return withSd(OutputTransform.WIDEST_LOG_SD, LogValue.FLAT).improvement(threshold, true);
    }
    double t = transformed(threshold);
    LogValue scaled =
        switch (transform) {
          case NONE -> chained(threshold, above, (z, s) -> Math.log(s) + NormalExcess.logMean(z));
          case LOG ->
              chained(
                  threshold, above, (z, s) -> t + NormalExcess.logExponential(z, above ? s : -s));
          case SQRT -> {
            // |y − threshold| = 2t·su ± (su)², with u the excess in standard deviations.
            LogValue linear =
                chained(threshold, above, (z, s) -> Math.log(2 * t * s) + NormalExcess.logMean(z));
            yield above
                ? linear.plus(square(threshold, true))
                : linear.plus(square(0, false)).minus(square(threshold, false));
          }
        };
    LogValue belowZero =
        LogValue.constant(above && transform != OutputTransform.NONE ? Math.max(0, -threshold) : 0);
    return scaled.times(LogValue.constant(magnitude)).plus(belowZero);
  }

  private LogValue square(double threshold, boolean above) {
    return chained(threshold, above, (z, s) -> 2 * Math.log(s) + NormalExcess.logSquare(z));
  }

  /**
   * 1 − noise / √(sd² + noise²): the factor of augmented expected improvement (Huang et al., 2006),
   * which turns away from where one more noisy run would teach nothing.
   */
  LogValue worthOfARun() {
    return noise == 0
        ? LogValue.ONE
        : chained(
            value(),
            false,
            (z, s) -> Math.log(s * s / Math.hypot(s, noise) / (Math.hypot(s, noise) + noise)));
  }

  private double transformed(double threshold) {
    double scaled = threshold / magnitude;
    return transform.forward(
        transform == OutputTransform.NONE ? scaled : Math.max(LEAST_THRESHOLD, scaled));
  }

  /** A function of the sd, and of how many sds z the mean is beyond the threshold. */
  private LogValue chained(double threshold, boolean above, DoubleBinaryOperator logarithm) {
    double side = above ? 1 : -1;
    double z = side * (mean - transformed(threshold)) / sd;
    double log = logarithm.applyAsDouble(z, sd);
    if (meanGradient.length == 0 || !Double.isFinite(log)) {
      return new LogValue(log, LogValue.FLAT);
    }
    double step = STEP * Math.max(1, Math.abs(z));
    double byZ = (logarithm.applyAsDouble(z + step, sd) - log) / step;
    double byLogSd = (logarithm.applyAsDouble(z, sd * (1 + STEP)) - log) / STEP;
    return new LogValue(
        log, LogValue.blend(side * byZ / sd, meanGradient, (byLogSd - byZ * z) / sd, sdGradient));
  }
}
