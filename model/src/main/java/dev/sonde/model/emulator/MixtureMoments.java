package dev.sonde.model.emulator;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The mean and variance of a mixture, from those of its members: μ = Σ wᵢμᵢ and σ² = Σ wᵢ((μᵢ − μ)²
 * + σᵢ²). It holds only the weights, so one serves every point. Arrays have an element per member.
 */
public final class MixtureMoments {
  private final double[] weights;
  private final double total;

  /** The weights need not sum to 1. */
  public MixtureMoments(double[] weights) {
    this.weights = weights.clone();
    total = Arrays.stream(weights).sum();
  }

  public static MixtureMoments of(List<MixtureMember> members) {
    return new MixtureMoments(
        members.stream().mapToDouble(member -> member.component().weight()).toArray());
  }

  /** One member's weight, as a share of them all. */
  public double share(int member) {
    return weights[member] / total;
  }

  /** Σ wᵢxᵢ. */
  public double average(double[] values) {
    double sum = 0;
    for (int m = 0; m < weights.length; m++) {
      sum += weights[m] * values[m];
    }
    return sum / total;
  }

  /** Taken about the first member, so that members that agree give exactly their value. */
  public double mean(double[] means) {
    double sum = 0;
    for (int m = 0; m < weights.length; m++) {
      sum += weights[m] * (means[m] - means[0]);
    }
    return means[0] + sum / total;
  }

  public double variance(double[] means, double[] variances) {
    double mean = mean(means);
    double sum = 0;
    for (int m = 0; m < weights.length; m++) {
      double deviation = means[m] - mean;
      sum += weights[m] * (deviation * deviation + variances[m]);
    }
    return sum / total;
  }

  /**
   * √wᵢ(μᵢ − μ). The dot product of those at two points is what the members' disagreement adds to
   * the covariance between the points.
   */
  public double[] deviations(double[] means) {
    double mean = mean(means);
    double[] deviations = new double[weights.length];
    Arrays.setAll(deviations, m -> Math.sqrt(share(m)) * (means[m] - mean));
    return deviations;
  }

  /** A member, drawn by weight. */
  int draw(UniformRandomProvider rng) {
    int m = 0;
    for (double left = total * rng.nextDouble();
        m < weights.length - 1 && left >= weights[m];
        m++) {
      left -= weights[m];
    }
    return m;
  }
}
