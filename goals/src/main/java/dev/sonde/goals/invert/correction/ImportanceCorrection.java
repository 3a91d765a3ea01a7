package dev.sonde.goals.invert.correction;

import dev.sonde.goals.invert.gibbs.PosteriorSummariser;
import dev.sonde.goals.invert.posterior.CorrectionProbe;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.goals.invert.problem.PosteriorPredictive;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.mcmc.ImportanceWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Corrects a posterior by importance sampling on the real simulator. Each observation gets runs at
 * draws of its own position, with weights w = true likelihood / emulated likelihood. With
 * independent errors the true posterior is the emulated one times Πᵢ E[wᵢ | θ], and each factor is
 * estimated by weighting those draws towards N(m, C).
 *
 * @param corrected empty if the weights cannot be used
 * @param outcome a sentence for the user
 */
public record ImportanceCorrection(Optional<InversionAnswer> corrected, String outcome) {

  public static final int FEWEST_RUNS_EACH = 4;

  /** The least effective shares: of an observation's runs, on average, and of the draws. */
  private static final double EVEN_RUNS = 0.5;

  private static final double EVEN_DRAWS = 0.1;

  /** One observation's runs: their positions, log(w), and the log density that they came from. */
  private record Sample(double[][] positions, double[] logWeights, double[] logPredictive) {
    double logFactor(MultivariateNormal law) {
      double[] towards = new double[positions.length];
      Arrays.setAll(towards, s -> law.logDensity(positions[s]) - logPredictive[s]);
      return ImportanceWeights.ofLogs(Vectors.plus(towards, 1, logWeights)).logMean()
          - ImportanceWeights.ofLogs(towards).logMean();
    }
  }

  /**
   * Weighs the answer's draws.
   *
   * @param outputs the simulator's, by the index of each of the answer's probes that gave a result
   * @param results how many the study has, which the corrected answer then counts as having seen
   */
  public static ImportanceCorrection of(
      InversionProblem problem,
      InversionAnswer answer,
      Map<Integer, double[]> outputs,
      int results,
      Seed seed,
      Parallel parallel) {
    List<MultivariateNormal> laws = PosteriorPredictive.laws(problem, answer.draws(), 400);

    List<Sample> samples =
        Arrays.stream(answer.used())
            .mapToObj(row -> sample(problem, row, answer, outputs, laws))
            .toList();
    int runs = samples.stream().mapToInt(sample -> sample.positions.length).sum();
    if (samples.stream().anyMatch(sample -> sample.positions.length < 2)) {
      return refusal(
          "only %d of its runs gave a result, and some observation has fewer than two"
              .formatted(runs));
    }
    double evenRuns =
        samples.stream()
            .mapToDouble(sample -> ImportanceWeights.ofLogs(sample.logWeights).effectiveShare())
            .average()
            .orElseThrow();
    if (!(evenRuns >= EVEN_RUNS)) {
      return refusal(
          "the weights are too uneven to use (%d%% of its %d runs are effective), since the emulator's error is larger than the noise"
              .formatted(Math.round(100 * evenRuns), runs));
    }
    List<ImportanceWeights> weights =
        parallel.map(
            answer.draws().length,
            c ->
                ImportanceWeights.ofLogs(
                    Arrays.stream(answer.draws()[c])
                        .map(problem::law)
                        .mapToDouble(
                            law ->
                                samples.stream().mapToDouble(sample -> sample.logFactor(law)).sum())
                        .toArray()));
    double evenDraws =
        weights.stream().mapToDouble(ImportanceWeights::effectiveShare).min().orElseThrow();
    if (!(evenDraws >= EVEN_DRAWS)) {
      return refusal(
          "the weights are too uneven to use (%d%% of the draws are effective)"
              .formatted(Math.round(100 * evenDraws)));
    }
    UniformRandomProvider rng = seed.rng();
    double[][][] draws = new double[weights.size()][][];
    Arrays.setAll(
        draws,
        c -> weights.get(c).resample(List.of(answer.draws()[c]), rng).toArray(new double[0][]));
    List<DrawSummary> parameters = PosteriorSummariser.parameters(problem, draws, parallel);
    String outcome =
        String.format(
            Locale.ROOT,
            "Corrected by importance sampling on %d runs, of which %.0f%% are effective, as are %.0f%% of the draws. No mean moved by more than %.2f sd.",
            runs,
            100 * evenRuns,
            100 * evenDraws,
            largestMove(answer.parameters(), parameters));
    InversionAnswer corrected =
        new InversionAnswer(
            results,
            true,
            true,
            parameters,
            answer.shifts(),
            PosteriorPredictive.estimates(problem, draws, rng),
            answer.rows(),
            draws,
            answer.positions(),
            answer.warnings(),
            "");
    return new ImportanceCorrection(Optional.of(corrected.noting(outcome)), outcome);
  }

  private static ImportanceCorrection refusal(String why) {
    return new ImportanceCorrection(
        Optional.empty(),
        "Not corrected by importance sampling: "
            + why
            + ". The emulators have learnt from those runs instead.");
  }

  private static Sample sample(
      InversionProblem problem,
      int row,
      InversionAnswer answer,
      Map<Integer, double[]> outputs,
      List<MultivariateNormal> laws) {
    Observation observation = problem.observations().get(row);
    List<double[]> positions = new ArrayList<>();
    DoubleStream.Builder logWeights = DoubleStream.builder();
    List<CorrectionProbe> probes = answer.positions().probes();
    for (int k = 0; k < probes.size(); k++) {
      CorrectionProbe probe = probes.get(k);
      double[] simulated = outputs.get(k);
      if (probe.row() == row && simulated != null) {
        positions.add(probe.x());
        logWeights.add(logLikelihood(problem, observation, simulated) - probe.logLikelihood());
      }
    }
    return new Sample(
        positions.toArray(new double[0][]),
        logWeights.build().toArray(),
        positions.stream()
            .mapToDouble(
                x ->
                    ImportanceWeights.ofLogs(
                            laws.stream().mapToDouble(law -> law.logDensity(x)).toArray())
                        .logMean())
            .toArray());
  }

  private static double logLikelihood(
      InversionProblem problem, Observation observation, double[] outputs) {
    double sum = 0;
    for (int o = 0; o < observation.outputs().length; o++) {
      int output = observation.outputs()[o];
      sum -= Math.pow((observation.values()[o] - outputs[output]) / problem.noise()[output], 2) / 2;
    }
    return sum;
  }

  private static double largestMove(List<DrawSummary> before, List<DrawSummary> after) {
    return IntStream.range(0, before.size())
        .mapToDouble(k -> Math.abs(after.get(k).mean() - before.get(k).mean()) / before.get(k).sd())
        .max()
        .orElseThrow();
  }
}
