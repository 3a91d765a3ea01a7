package dev.sonde.model.inversion;

import dev.sonde.model.linalg.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis–Hastings moves of one observation's position, given all the others. The mean and
 * covariance are integrated out, so its prior is the Student-t law that the others predict.
 */
final class Visit {
  /** How often a position with no free direction tries another solution. */
  private static final double LEAPS = 0.2;

  /** How often one on a ridge also tries to move across it. */
  private static final double CROSSINGS = 0.3;

  /** How often a move that needs no chart is tried, so that no poor chart can trap a position. */
  private static final double BLIND_MOVES = 0.1;

  /**
   * Where fewer leaps than this succeed, most slides are short; where more, most are reflections.
   */
  private static final double HARD = 0.1;

  private static final double EASY = 0.8;

  private final Residuals.Given likelihood;
  private final NormalInverseWishart belief;
  private final Gaussian law;
  private final Tuning tuning;
  private final UniformRandomProvider rng;
  private Residuals.Trial current;
  private double[] z;
  private double leapt = Double.NaN;

  /**
   * What warm-up has learnt of one observation.
   *
   * @param widths the typical conditional standard deviation of each measurement
   * @param leaping the share of its leaps along the ridge that succeed
   */
  record Tuning(List<Gauge.Anchor> anchors, double[] widths, double leaping) {}

  /** Where a visit ended. {@code leapt} is 1 or 0 for a leap taken or refused, and NaN for none. */
  record Outcome(Residuals.Trial trial, double leapt) {}

  Visit(
      Residuals.Given likelihood,
      NormalInverseWishart belief,
      Residuals.Trial current,
      Tuning tuning,
      UniformRandomProvider rng) {
    this.likelihood = likelihood;
    this.belief = belief;
    this.law = belief.predictive();
    this.tuning = tuning;
    this.rng = rng;
    this.current = current;
    z = law.whiten(current.x());
  }

  /** Which moves are made never depends on the position. */
  Outcome move() {
    Chart chart = anyChart();
    Chart other = anyChart();
    boolean pinned = chart.rank() == z.length;
    if (!pinned && rng.nextDouble() < (tuning.leaping < HARD ? 0.7 : 0.15)) {
      slide(chart, chart, Math.pow(0.1, rng.nextDouble()));
    } else if (!pinned && tuning.leaping > EASY && rng.nextDouble() < 0.8) {
      slide(chart, chart, -0.4);
    } else if (chart.rank() == other.rank() && (!pinned || rng.nextDouble() < LEAPS)) {
      Residuals.Trial before = current;
      slide(chart, other, 1);
      leapt = Arrays.equals(before.x(), current.x()) ? 0 : 1;
    }
    if (chart.rank() > 0 && (pinned || rng.nextDouble() < CROSSINGS)) {
      cross(chart);
    }
    if (rng.nextDouble() < BLIND_MOVES) {
      double stride = Math.min(1, 5 * Math.pow(1e-3, rng.nextDouble()));
      double[] next = stride(z, stride, Vectors.normal(z.length, rng));
      consider(next, (Vectors.square(next) - Vectors.square(z)) / 2);
    }
    return new Outcome(current, leapt);
  }

  private Chart anyChart() {
    return new Chart(law, tuning.anchors.get(rng.nextInt(tuning.anchors.size())), tuning.widths);
  }

  /**
   * Moves t by a step that keeps N(0, I), finds the crest there, and keeps the position's offset
   * from the crest, in widths of the ridge. A stride of 1 draws t afresh, and may change the chart.
   */
  private void slide(Chart from, Chart to, double stride) {
    double[] t = from.along(z);
    double[] nextT = stride(t, stride, to.along(Vectors.normal(z.length, rng)));
    Optional<Chart.Crest> there = to.crest(nextT, likelihood::residuals);
    Optional<Chart.Crest> here = there.flatMap(found -> from.crest(t, likelihood::residuals));
    if (here.isPresent()) {
      Cholesky before = here.get().precision();
      Cholesky after = there.orElseThrow().precision();
      double[] offset = before.transposedTimes(Vectors.minus(from.across(z), here.get().n()));
      consider(
          to.whitened(nextT, Vectors.plus(there.orElseThrow().n(), 1, after.solveUpper(offset))),
          (Vectors.square(nextT)
                  - Vectors.square(t)
                  + before.logDeterminant()
                  - after.logDeterminant())
              / 2);
    }
  }

  /** A random walk in the pinned directions. */
  private void cross(Chart chart) {
    double length = 4 * Math.pow(0.3, rng.nextDouble()) / Math.sqrt(chart.rank());
    double[] step = Vectors.times(length, Vectors.normal(chart.rank(), rng));
    chart.precision().ifPresent(factor -> consider(chart.whitened(z, factor.solveUpper(step)), 0));
  }

  /** The preconditioned Crank–Nicolson step. A negative one over-relaxes, by reflecting first. */
  private static double[] stride(double[] from, double stride, double[] noise) {
    return Vectors.plus(
        Vectors.times(stride, noise), Math.signum(stride) * Math.sqrt(1 - stride * stride), from);
  }

  private void consider(double[] next, double logCorrection) {
    double[] x = law.colour(next);
    if (!Vectors.inBox(x, 0)) {
      return;
    }
    Residuals.Trial trial = likelihood.at(x);
    double logRatio =
        trial.logDensity()
            - current.logDensity()
            + belief.logPredictive(Vectors.square(next))
            - belief.logPredictive(Vectors.square(z));
    if (Math.log(rng.nextDouble()) < logRatio + logCorrection) { // False for NaN.
      current = trial;
      z = next;
    }
  }
}
