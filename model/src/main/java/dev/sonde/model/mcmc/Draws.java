package dev.sonde.model.mcmc;

import java.util.List;
import java.util.stream.IntStream;

/**
 * An equally weighted sample.
 *
 * @param logEvidence ln ∫ target, or NaN if the sampler does not yield it
 * @param updates how often the sample has been carried to new data since it was drawn afresh
 */
public record Draws(
    List<double[]> positions, Convergence convergence, double logEvidence, int updates) {
  /** Evenly spaced, since neighbours are the most alike. */
  public List<double[]> thinned(int count) {
    int size = positions.size();
    int kept = Math.min(count, size);
    return IntStream.range(0, kept)
        .mapToObj(i -> positions.get((2 * i + 1) * size / (2 * kept)))
        .toList();
  }
}
