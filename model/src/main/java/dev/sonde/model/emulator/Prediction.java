package dev.sonde.model.emulator;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * What the simulator may give at one point, on the output's own scale: a mixture of the members'
 * predictions, cut to the output's bounds. Near a jump it has a mode on each side.
 */
public final class Prediction {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double LEAST_TABULATED = 1e-3;
  private static final int MOST_NEWTON_STEPS = 10;

  /** A step from this share of the tail's probability leaves about its square. */
  private static final double LAST_MISS = 1e-4;

  private final List<MemberPrediction> members;
  private final MixtureMoments mixture;
  private final double magnitude;

  /** In units of the magnitude, like the members' values. */
  private final Bounds bounds;

  private final List<RegimePrediction> regimes;

  /** What one regime would give here, and the chance that the point is in it. */
  public record RegimePrediction(int regime, double probability, Prediction given) {}

  Prediction(
      List<MemberPrediction> members,
      MixtureMoments mixture,
      double magnitude,
      Bounds bounds,
      List<RegimePrediction> regimes) {
    this.members = members;
    this.mixture = mixture;
    this.magnitude = magnitude;
    this.bounds = bounds;
    this.regimes = regimes;
  }

  /** The mixture of the regimes' predictions, which share their magnitude and bounds. */
  static Prediction of(List<RegimePrediction> regimes) {
    Prediction first = regimes.get(0).given;
    return new Prediction(
        regimes.stream().flatMap(own -> own.given.members.stream()).toList(),
        new MixtureMoments(
            regimes.stream()
                .flatMapToDouble(
                    own ->
                        IntStream.range(0, own.given.members.size())
                            .mapToDouble(m -> own.probability * own.given.mixture.share(m)))
                .toArray()),
        first.magnitude,
        first.bounds,
        regimes);
  }

  /** What a run would give at one of these points of one emulator, each as likely as another. */
  static Prediction anyOf(List<Prediction> predictions) {
    Prediction pooled =
        of(predictions.stream().map(one -> new RegimePrediction(0, 1, one)).toList());
    return new Prediction(
        pooled.members, pooled.mixture, pooled.magnitude, pooled.bounds, List.of());
  }

  /** The regimes that the point may be in; for an output with one regime, just that. */
  public List<RegimePrediction> byRegime() {
    return regimes.isEmpty() ? List.of(new RegimePrediction(0, 1, this)) : regimes;
  }

  /** Σ wᵢμᵢ. */
  public double mean() {
    return magnitude
        * (isBounded()
            ? bounds.clip(mixture.mean(moments()[0]))
            : mixture.mean(byMember(MemberPrediction::mean)));
  }

  /** The root of Σ wᵢ((μᵢ − μ)² + σᵢ²). */
  public double sd() {
    double[][] moments = moments();
    return magnitude * Math.sqrt(mixture.variance(moments[0], moments[1]));
  }

  /**
   * The part of {@link #sd} that more runs would not remove: the standard deviation of repeated
   * runs.
   */
  public double noiseSd() {
    double[] variances = moments()[1];
    Arrays.setAll(variances, m -> variances[m] * members.get(m).noiseShare());
    return magnitude * Math.sqrt(mixture.average(variances));
  }

  /** The other part of {@link #sd}: the emulator's own error. */
  public double sdOfMean() {
    double sd = sd();
    return sd > 0 ? sd * Math.sqrt(Math.max(0, 1 - Math.pow(noiseSd() / sd, 2))) : 0;
  }

  /** The share of their variance that is noise, on average. */
  public static double noiseShare(List<Prediction> predictions) {
    return predictions.stream()
        .filter(one -> one.sd() > 0)
        .mapToDouble(one -> Math.pow(one.noiseSd() / one.sd(), 2))
        .average()
        .orElse(0);
  }

  /** The probability of this value or less. */
  public double cumulative(double value) {
    return scaledCumulative(value / magnitude);
  }

  private double scaledCumulative(double y) {
    return y < bounds.lower() ? 0 : y >= bounds.upper() ? 1 : average(atMost(y));
  }

  /**
   * The lesser of the chances of a result at most this and at least this; at most ½. It is 0.025 at
   * the ends of the 95% interval, also where a floor holds some of the mass.
   */
  public double tailProbability(double value) {
    double atMost = cumulative(value);
    return Math.min(0.5, Math.min(atMost, 1 - atMost + massAt(value)));
  }

  /**
   * The probability of exactly this value, which only a floor, a ceiling or a constant regime has.
   */
  double massAt(double value) {
    double y = value / magnitude;
    boolean possible = bounds.censors(y) || members.stream().anyMatch(member -> member.sd() == 0);
    return possible ? cumulative(value) - scaledCumulative(Math.nextDown(y)) : 0;
  }

  /** From a member drawn by weight, with a normal shape. */
  public double draw(UniformRandomProvider rng) {
    return magnitude
        * members
            .get(mixture.draw(rng))
            .at(ZigguratSampler.NormalizedGaussian.of(rng).sample(), bounds);
  }

  public double quantile(double probability) {
    double quick = newtonQuantile(probability);
    return Double.isNaN(quick) ? bracketedQuantile(probability) : magnitude * bounds.clip(quick);
  }

  /**
   * Before the bounds, from the mean of the members' own. NaN if that start is too poor, as it may
   * be beside a jump.
   */
  private double newtonQuantile(double probability) {
    if (!(Math.min(probability, 1 - probability) >= LEAST_TABULATED)) {
      return Double.NaN;
    }
    double deviate = NORMAL.inverseCumulativeProbability(probability);
    double y = average(member -> member.at(deviate, Bounds.NONE));
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
      double[] sums = new double[2];
      for (int m = 0; m < members.size(); m++) {
        members.get(m).addCumulativeAndDensity(y, bounds, mixture.share(m), sums);
      }
      double miss = sums[0] - probability;
      // In a tail the logarithm is nearly straight, so steps on it seldom overshoot.
      double tail = probability < 0.5 ? sums[0] : 1 - sums[0];
      double wanted = Math.min(probability, 1 - probability);
      y -=
          (Math.abs(miss) < 0.1 * wanted
                  ? miss
                  : Math.copySign(tail * Math.log(tail / wanted), miss))
              / sums[1];
      if (!Double.isFinite(y) || Math.abs(miss) < LAST_MISS * wanted) {
        return Double.isFinite(y) ? y : Double.NaN;
      }
    }
    return Double.NaN;
  }

  private double bracketedQuantile(double probability) {
    double sd = sd();
    if (Double.isNaN(sd) || sd == 0) {
      return mean();
    }
    // Chebyshev's inequality brackets each member's quantile, and so the mixture's.
    double deviations = 1 / Math.sqrt(Math.min(probability, 1 - probability));
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (MemberPrediction member : members) {
      double[] range = member.range(deviations);
      low = Math.min(low, bounds.clip(range[0]));
      high = Math.max(high, bounds.clip(range[1]));
    }
    if (low >= high || average(atMost(low)) >= probability) {
      return magnitude * low;
    }
    if (average(atMost(high)) <= probability) {
      return magnitude * high;
    }
    for (MemberPrediction member :
        members) { // A constant regime is a step, which a root finder only nears.
      double y = member.mean();
      if (member.sd() == 0
          && average(atMost(y)) >= probability
          && average(atMost(Math.nextDown(y))) < probability) {
        return magnitude * y;
      }
    }
    BrentSolver solver = new BrentSolver(1e-15, Double.MIN_NORMAL, 1e-10);
    return magnitude
        * solver.solve(10_000, y -> closeToZero(average(atMost(y)) - probability), low, high);
  }

  /** Moved and stretched to this mean and standard deviation. */
  Prediction withMoments(double mean, double sd) {
    double stretch = sd() > 0 ? sd / sd() : 1;
    double shift = (mean - stretch * mean()) / magnitude;
    return new Prediction(
        members.stream().map(member -> member.mapped(shift, stretch)).toList(),
        mixture,
        magnitude,
        bounds,
        regimes);
  }

  /** Brent's method stops early only at an exact zero. */
  private static double closeToZero(double miss) {
    return Math.abs(miss) < 1e-9 ? 0 : miss;
  }

  private ToDoubleFunction<MemberPrediction> atMost(double scaledValue) {
    return member -> member.cumulative(scaledValue, bounds);
  }

  private boolean isBounded() {
    return Double.isFinite(bounds.lower()) || Double.isFinite(bounds.upper());
  }

  /** The members' means, and their variances. */
  private double[][] moments() {
    if (!isBounded()) {
      return new double[][] {
        byMember(MemberPrediction::mean), byMember(MemberPrediction::variance)
      };
    }
    double[][] moments = new double[2][members.size()];
    for (int m = 0; m < members.size(); m++) {
      double[] own = members.get(m).moments(bounds);
      moments[0][m] = own[0];
      moments[1][m] = own[1];
    }
    return moments;
  }

  private double average(ToDoubleFunction<MemberPrediction> quantity) {
    return mixture.average(byMember(quantity));
  }

  private double[] byMember(ToDoubleFunction<MemberPrediction> quantity) {
    double[] values = new double[members.size()];
    for (int m = 0; m < values.length; m++) {
      values[m] = quantity.applyAsDouble(members.get(m));
    }
    return values;
  }
}
