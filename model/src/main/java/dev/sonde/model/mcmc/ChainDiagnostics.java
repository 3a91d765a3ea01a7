package dev.sonde.model.mcmc;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * One parameter's draws, a row per chain, and their diagnostics after Vehtari, Gelman, Simpson,
 * Carpenter and Bürkner (2021). A figure is NaN where the draws never vary.
 */
public record ChainDiagnostics(double[][] chains) {

  /**
   * The larger of the rank-normalised split R̂ of the draws and of their distance from the median.
   */
  public double rhat() {
    double median = quantile(0.5);
    return Math.max(
        split().normalised().plainRhat(),
        map(x -> Math.abs(x - median)).split().normalised().plainRhat());
  }

  public double bulkSize() {
    return split().normalised().effectiveSize();
  }

  /** For the 5% and the 95% quantile, whichever is worse. */
  double tailSize() {
    return Math.min(
        below(quantile(0.05)).split().effectiveSize(),
        below(quantile(0.95)).split().effectiveSize());
  }

  /** Whether some chain never left its first value. */
  public boolean isStuck() {
    return Arrays.stream(chains)
        .anyMatch(chain -> Arrays.stream(chain).allMatch(x -> x == chain[0]));
  }

  private ChainDiagnostics below(double level) {
    return map(x -> x <= level ? 1 : 0);
  }

  private ChainDiagnostics map(DoubleUnaryOperator function) {
    return new ChainDiagnostics(
        Arrays.stream(chains)
            .map(chain -> Arrays.stream(chain).map(function).toArray())
            .toArray(double[][]::new));
  }

  private ChainDiagnostics split() {
    int n = chains[0].length;
    return new ChainDiagnostics(
        Arrays.stream(chains)
            .flatMap(
                chain ->
                    Stream.of(Arrays.copyOf(chain, n / 2), Arrays.copyOfRange(chain, n - n / 2, n)))
            .toArray(double[][]::new));
  }

  /** Normal scores of the ranks over all chains; ties share their mean rank. */
  private ChainDiagnostics normalised() {
    double[] sorted = sorted();
    NormalDistribution normal = NormalDistribution.of(0, 1);
    return map(
        x -> {
          double rank = (countBelow(sorted, x) + countBelow(sorted, Math.nextUp(x)) + 1) / 2.0;
          return normal.inverseCumulativeProbability((rank - 0.375) / (sorted.length + 0.25));
        });
  }

  private static int countBelow(double[] sorted, double x) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private double[] sorted() {
    return Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
  }

  private double quantile(double probability) {
    return SampleQuantiles.RULE.evaluate(sorted(), probability);
  }

  private double plainRhat() {
    int n = chains[0].length;
    double within = autocovariance(means(), 0) * n / (n - 1);
    return Math.sqrt(pooledVariance() / within);
  }

  /** By Geyer's initial monotone sequence of pairs of autocorrelations. */
  private double effectiveSize() {
    int n = chains[0].length;
    double[] means = means();
    double within = autocovariance(means, 0) * n / (n - 1);
    double pooled = pooledVariance();
    IntToDoubleFunction correlation =
        lag -> lag == 0 ? 1 : 1 - (within - autocovariance(means, lag)) / pooled;
    double time = -1;
    double bound = Double.POSITIVE_INFINITY;
    for (int lag = 0; ; lag += 2) {
      double even = correlation.applyAsDouble(lag);
      double pair = even + correlation.applyAsDouble(lag + 1);
      if (!(pair > 0) || lag >= n - 5) {
        time += pair >= 0 ? even : Math.max(0, even);
        break;
      }
      bound = Math.min(bound, pair);
      time += 2 * bound;
    }
    double draws = (double) n * chains.length;
    return pooled > 0 ? draws / Math.max(time, 1 / Math.log10(draws)) : Double.NaN;
  }

  private double pooledVariance() {
    double[] means = means();
    double centre = Arrays.stream(means).average().orElseThrow();
    return autocovariance(means, 0)
        + Arrays.stream(means).map(mean -> (mean - centre) * (mean - centre)).sum()
            / (means.length - 1);
  }

  private double[] means() {
    return Arrays.stream(chains)
        .mapToDouble(chain -> Arrays.stream(chain).average().orElseThrow())
        .toArray();
  }

  /** The mean over the chains, with the divisor n. */
  private double autocovariance(double[] means, int lag) {
    double sum = 0;
    for (int c = 0; c < chains.length; c++) {
      for (int i = lag; i < chains[c].length; i++) {
        sum += (chains[c][i] - means[c]) * (chains[c][i - lag] - means[c]);
      }
    }
    return sum / chains[0].length / chains.length;
  }
}
