package dev.sonde.model.emulator;

import dev.sonde.model.gp.censoring.Truncation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;

/** An equal mixture of normal laws, such as a prediction under each draw of a posterior. */
public record NormalMixture(double[] means, double[] sds) {

  public double mean() {
    return Arrays.stream(means).average().orElseThrow();
  }

  public double sd() {
    double mean = mean();
    return IntStream.range(0, means.length)
            .mapToDouble(m -> Math.hypot(means[m] - mean, sds[m]))
            .reduce(0, Math::hypot)
        / Math.sqrt(means.length);
  }

  public double cumulative(double value) {
    double sum = 0;
    for (int m = 0; m < means.length; m++) {
      sum +=
          sds[m] > 0
              ? Truncation.probability((value - means[m]) / sds[m])
              : value >= means[m] ? 1 : 0;
    }
    return sum / means.length;
  }

  public double quantile(double probability) {
    double sd = sd();
    double mean = mean();
    if (!(sd > 0 && Double.isFinite(sd))) {
      return mean;
    }
    // In standard deviations of the mixture, within which Chebyshev's inequality brackets it.
    double reach = 1 / Math.sqrt(Math.min(probability, 1 - probability));
    return mean
        + sd
            * new BrentSolver(1e-4)
                .solve(1000, z -> cumulative(mean + sd * z) - probability, -reach, reach);
  }
}
