package dev.sonde.model.mcmc;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.RowOps;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Whether chains agree and have mixed, by the worst of their parameters. Give it only parameters
 * that are meant to vary: one that does not is taken for a stuck chain.
 *
 * @param bulk the effective sample size for central quantities
 * @param tail that for the 5% and 95% quantiles
 * @param brooksGelman the multivariate scale reduction factor, as a ratio of standard deviations
 * @param mixing whether there is no sign of trouble, allowing for how few the draws may be
 */
public record Convergence(
    @JsonProperty("rhat") double rhat,
    @JsonProperty("bulk") double bulk,
    @JsonProperty("tail") double tail,
    @JsonProperty("brooksGelman") double brooksGelman,
    @JsonProperty("mixing") boolean mixing) {
  private static final double ENOUGH_DRAWS = 100;

  /** The chains are equally long, with at least 8 draws each. */
  public static Convergence of(List<List<double[]>> chains) {
    List<ChainDiagnostics> parameters =
        IntStream.range(0, chains.get(0).get(0).length)
            .mapToObj(
                k ->
                    new ChainDiagnostics(
                        chains.stream()
                            .map(chain -> chain.stream().mapToDouble(draw -> draw[k]).toArray())
                            .toArray(double[][]::new)))
            .toList();
    double rhat = parameters.stream().mapToDouble(ChainDiagnostics::rhat).max().orElseThrow();
    double bulk = parameters.stream().mapToDouble(ChainDiagnostics::bulkSize).min().orElseThrow();
    double tail = parameters.stream().mapToDouble(ChainDiagnostics::tailSize).min().orElseThrow();
    // Even independent draws have an R̂ of about 1 + 10/draws in their worst parameter.
    double draws = (double) chains.size() * chains.get(0).size();
    double enough = Math.min(ENOUGH_DRAWS, draws / 6);
    boolean mixing =
        parameters.stream().noneMatch(ChainDiagnostics::isStuck)
            && rhat <= 1.02 + 20 / draws
            && bulk >= enough
            && tail >= enough / 2;
    return new Convergence(rhat, bulk, tail, brooksGelman(chains), mixing);
  }

  /** By the usual standard, which short chains cannot meet however well they mix. */
  public boolean converged() {
    return mixing && rhat <= 1.05 && bulk >= ENOUGH_DRAWS;
  }

  public Convergence worst(Convergence other) {
    return new Convergence(
        Math.max(rhat, other.rhat),
        Math.min(bulk, other.bulk),
        Math.min(tail, other.tail),
        Math.max(brooksGelman, other.brooksGelman),
        mixing && other.mixing);
  }

  /** For a fault that the figures cannot see. */
  Convergence notMixing() {
    return new Convergence(rhat, bulk, tail, brooksGelman, false);
  }

  /** √((n − 1)/n + λ(m + 1)/m), where λ is the largest eigenvalue of W⁻¹B/n. */
  private static double brooksGelman(List<List<double[]>> chains) {
    int m = chains.size();
    int n = chains.get(0).size();
    double[][] within = SampleCovariance.covariance(chains.get(0));
    for (List<double[]> chain : chains.subList(1, m)) {
      double[][] covariance = SampleCovariance.covariance(chain);
      IntStream.range(0, within.length)
          .forEach(i -> RowOps.addScaled(within[i], 1, covariance[i], i + 1));
    }
    Optional<Cholesky> factor = Cholesky.of(within);
    if (factor.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    List<double[]> means =
        chains.stream().map(SampleCovariance::mean).map(factor.get()::solveLower).toList();
    double[] centre = SampleCovariance.mean(means);
    means.forEach(mean -> RowOps.addScaled(mean, -1, centre, centre.length));
    double largest =
        Math.pow(NormOps_DDRM.inducedP2(new DMatrixRMaj(means.toArray(double[][]::new))), 2)
            * m
            / (m - 1);
    return Math.sqrt((n - 1.0) / n + largest * (m + 1) / m);
  }
}
