package dev.sonde.model.emulator;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.analysis.solvers.BrentSolver;

/** What the simulator may give at one point, on the output's own scale: a mixture of forecasts. */
public final class Prediction {
  private final List<MemberPrediction> members;
  private final double magnitude;
  private final double totalWeight;

  Prediction(List<MemberPrediction> members, double magnitude) {
    this.members = members;
    this.magnitude = magnitude;
    this.totalWeight = members.stream().mapToDouble(MemberPrediction::weight).sum();
  }

  /** Σ wᵢμᵢ. */
  public double mean() {
    return magnitude * scaledMean();
  }

  /** The root of Σ wᵢ((μᵢ − μ)² + σᵢ²). */
  public double sd() {
    double mean = scaledMean();
    return magnitude
        * Math.sqrt(average(member -> Math.pow(member.mean() - mean, 2) + member.variance()));
  }

  /** The probability of this value or less. */
  public double cumulative(double value) {
    return average(member -> member.cumulative(value / magnitude));
  }

  /** From a member drawn by weight, with a normal shape. */
  public double draw(UniformRandomProvider rng) {
    int m = 0;
    for (double left = totalWeight * rng.nextDouble();
        m < members.size() - 1 && left >= members.get(m).weight();
        m++) {
      left -= members.get(m).weight();
    }
    MemberPrediction member = members.get(m);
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
    // Chebyshev's inequality brackets each part's quantile, and so the mixture's.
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

  /** Taken about the first part, so that parts that agree give exactly their value. */
  private double scaledMean() {
    double first = members.get(0).mean();
    return first + average(member -> member.mean() - first);
  }

  private double average(ToDoubleFunction<MemberPrediction> quantity) {
    double sum = 0;
    for (MemberPrediction member : members) {
      sum += member.weight() * quantity.applyAsDouble(member);
    }
    return sum / totalWeight;
  }
}
