package dev.sonde.model.mcmc;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;

/**
 * What the draws say of one quantity.
 *
 * @param rhat rank-normalised split R̂; NaN for draws that come from no chain
 * @param ess the bulk effective sample size; likewise
 */
public record DrawSummary(
    @JsonProperty("name") String name,
    @JsonProperty("mean") double mean,
    @JsonProperty("sd") double sd,
    @JsonProperty("q025") double q025,
    @JsonProperty("median") double median,
    @JsonProperty("q975") double q975,
    @JsonProperty("rhat") double rhat,
    @JsonProperty("ess") double ess) {

  /** From a row of draws per chain. A chain that never moved has an infinite R̂. */
  public static DrawSummary ofChains(String name, double[][] chains) {
    ChainDiagnostics diagnostics = new ChainDiagnostics(chains);
    DrawSummary plain = of(name, Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray());
    return diagnostics.isStuck()
        ? plain.with(Double.POSITIVE_INFINITY, 1)
        : plain.with(diagnostics.rhat(), diagnostics.bulkSize());
  }

  public static DrawSummary of(String name, double[] draws) {
    double[] sorted = Arrays.stream(draws).sorted().toArray();
    double[] quantiles = SampleQuantiles.RULE.evaluate(sorted, 0.025, 0.5, 0.975);
    double mean = Arrays.stream(sorted).average().orElseThrow();
    double width = sorted[sorted.length - 1] - sorted[0];
    double squares = Arrays.stream(sorted).map(x -> Math.pow((x - mean) / width, 2)).sum();
    return new DrawSummary(
        name,
        mean,
        width == 0 ? 0 : width * Math.sqrt(squares / (sorted.length - 1)),
        quantiles[0],
        quantiles[1],
        quantiles[2],
        Double.NaN,
        Double.NaN);
  }

  public DrawSummary with(double newRhat, double newEss) {
    return new DrawSummary(name, mean, sd, q025, median, q975, newRhat, newEss);
  }
}
