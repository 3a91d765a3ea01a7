package dev.sonde.model.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Importance weights.
 *
 * @param shares sum to 1; NaN if every weight is zero
 * @param logMean the log of the mean weight, which estimates a ratio of normalising constants
 */
public record ImportanceWeights(double[] shares, double logMean) {
  public static ImportanceWeights ofLogs(double[] logs) {
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - largest)).toArray();
    double sum = Arrays.stream(weights).sum();
    return new ImportanceWeights(
        Arrays.stream(weights).map(weight -> weight / sum).toArray(),
        largest + Math.log(sum / logs.length));
  }

  /** The effective sample size, 1 / Σw², as a share of the whole. */
  public double effectiveShare() {
    return 1 / (shares.length * Arrays.stream(shares).map(share -> share * share).sum());
  }

  /** Systematic resampling. It keeps the order, so the copies of an item stay side by side. */
  public <T> List<T> resample(List<T> items, UniformRandomProvider rng) {
    return resample(items, rng.nextDouble());
  }

  /** With this offset, from 0 to 1. */
  public <T> List<T> resample(List<T> items, double offset) {
    int count = items.size();
    List<T> copies = new ArrayList<>();

    double reached = 0;
    for (int i = 0; i < count; i++) {
      reached += count * shares[i];
      while (copies.size() < count && copies.size() + offset < reached) {
        copies.add(items.get(i));
      }
    }
    while (copies.size() < count) { // Rounding left the last one out.
      copies.add(copies.get(copies.size() - 1));
    }
    return copies;
  }
}
