package dev.sonde.model.emulator;

import dev.sonde.model.gp.GaussianProcess;
import java.util.List;

/**
 * The mean and standard deviation of a {@link Prediction} at each of many points, at a fraction of
 * the cost.
 *
 * @param noises the share of each variance that is the nugget's, which no run would remove
 */
public record MixtureMoments(double[] means, double[] sds, double[] noises) {
  /** All of the points are projected at once, so they should be some hundreds at most. */
  public static MixtureMoments of(Emulator emulator, double[][] points) {
    double[] first = new double[points.length];
    double[] shifts = new double[points.length];
    double[] squares = new double[points.length];
    double[] noises = new double[points.length];
    List<MixtureMember> members = emulator.members();
    double total = members.stream().mapToDouble(member -> member.component().weight()).sum();
    for (int m = 0; m < members.size(); m++) {
      MixtureMember member = members.get(m);
      OutputScale scale = member.component().scale();
      double weight = member.component().weight() / total;
      double unit = scale.spread() * Math.sqrt(member.processVariance());

      GaussianProcess.Marginals at = member.process().marginals(points);
      for (int i = 0; i < points.length; i++) {
        double location = scale.centre() + scale.spread() * at.means()[i];
        double ratio = at.runVariance(i);
        double sd = unit * Math.sqrt(ratio);
        double mean = scale.transform().mean(location, sd);
        double variance = scale.transform().variance(location, sd);
        // Taken about the first member, or the squares would cancel.
        first[i] = m == 0 ? mean : first[i];
        shifts[i] += weight * (mean - first[i]);
        squares[i] += weight * (variance + (mean - first[i]) * (mean - first[i]));
        noises[i] += ratio > 0 ? weight * variance * at.noises()[i] / ratio : 0;
      }
    }
    double magnitude = members.get(0).component().scale().magnitude();
    for (int i = 0; i < points.length; i++) {
      double variance = Math.max(0, squares[i] - shifts[i] * shifts[i]);
      first[i] = magnitude * (first[i] + shifts[i]);
      squares[i] = magnitude * Math.sqrt(variance);
      noises[i] = variance > 0 ? Math.min(1, noises[i] / variance) : 0;
    }
    return new MixtureMoments(first, squares, noises);
  }
}
