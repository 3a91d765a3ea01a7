package dev.sonde.model.emulator;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * What the simulator may give at one point, on the output's own scale: a mixture of the members'
 * predictions.
 */
public final class Prediction {
  private final List<MemberPrediction> members;
  private final double magnitude;
  private final MixtureMoments mixture;

  Prediction(List<MemberPrediction> members, MixtureMoments mixture, double magnitude) {
    this.members = members;
    this.magnitude = magnitude;
    this.mixture = mixture;
  }

  /** Σ wᵢμᵢ. */
  public double mean() {
    return magnitude * mixture.mean(byMember(MemberPrediction::mean));
  }

  /** The root of Σ wᵢ((μᵢ − μ)² + σᵢ²). */
  public double sd() {
    return magnitude
        * Math.sqrt(
            mixture.variance(
                byMember(MemberPrediction::mean), byMember(MemberPrediction::variance)));
  }

  /** The probability of this value or less. */
  public double cumulative(double value) {
    return average(member -> member.cumulative(value / magnitude));
  }

  /** From a member drawn by weight, with a normal shape. */
  public double draw(UniformRandomProvider rng) {
    MemberPrediction member = members.get(mixture.draw(rng));
    return magnitude
        * member
            .transform()
            .back(
                member.location()
                    + member.sd() * ZigguratSampler.NormalizedGaussian.of(rng).sample());
  }

  public double quantile(double probability) {
    if (Double.isNaN(mean()) || sd() == 0) {
      return mean();
    }
    // Chebyshev's inequality brackets each member's quantile, and so the mixture's.
    double deviations = 1 / Math.sqrt(Math.min(probability, 1 - probability));
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (MemberPrediction member : members) {
      double[] range = member.range(deviations);
      low = Math.min(low, range[0]);
      high = Math.max(high, range[1]);
    }
    double lowest = magnitude * low;
    if (low >= high || cumulative(lowest) >= probability) {
      return lowest;
    }
    if (average(atMost(high)) <= probability) {
      return magnitude * high;
    }
    BrentSolver solver = new BrentSolver(1e-15, Double.MIN_NORMAL, 1e-10);
    return magnitude
        * solver.solve(10_000, y -> closeToZero(average(atMost(y)) - probability), low, high);
  }

  /** Brent's method stops early only at an exact zero. */
  private static double closeToZero(double miss) {
    return Math.abs(miss) < 1e-9 ? 0 : miss;
  }

  private static ToDoubleFunction<MemberPrediction> atMost(double scaledValue) {
    return member -> member.cumulative(scaledValue);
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
