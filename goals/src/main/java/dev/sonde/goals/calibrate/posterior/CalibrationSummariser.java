package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.likelihood.EmulatedOutput;
import dev.sonde.goals.calibrate.likelihood.Residuals;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.mcmc.Draws;
import dev.sonde.model.mcmc.ImportanceWeights;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Makes a {@link CalibrationAnswer} of the draws of some chains. */
record CalibrationSummariser(
    CalibrationProblem problem,
    Snapshot snapshot,
    CalibrationLikelihood likelihood,
    Parallel parallel) {
  private static final double MOST_RHAT = 1.02;

  /** The quarters of a single population stand for chains. */
  private static final int QUARTERS = 4;

  /**
   * So many draws give the checks and the shift: of a provisional answer, and of a finished one.
   */
  private static final int FEW_DRAWS = 48;

  private static final int MANY_DRAWS = 160;

  /** Of one output's measurements; more would only fill the answer's file. */
  private static final int MOST_CHECKS = 2000;

  CalibrationAnswer provisional(Draws population, double[][] plausible) {
    List<double[]> all = population.positions();
    int length = all.size() / QUARTERS;
    double[][][] chains =
        IntStream.range(0, QUARTERS)
            .mapToObj(q -> all.subList(q * length, (q + 1) * length).toArray(double[][]::new))
            .toArray(double[][][]::new);
    return answer(chains, false, false, Double.NaN, plausible);
  }

  CalibrationAnswer finished(List<Draws> chains, boolean converged, double[][] plausible) {
    return answer(
        positions(chains),
        true,
        converged,
        ImportanceWeights.ofLogs(chains.stream().mapToDouble(Draws::logEvidence).toArray())
            .logMean(),
        plausible);
  }

  boolean isConverged(List<Draws> chains, int effectiveDraws) {
    return estimates(positions(chains)).stream()
        .allMatch(estimate -> estimate.rhat() <= MOST_RHAT && estimate.ess() >= effectiveDraws);
  }

  private static double[][][] positions(List<Draws> chains) {
    return chains.stream()
        .map(chain -> chain.positions().toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /** Of each coordinate. */
  static double[] medians(List<double[]> positions) {
    return IntStream.range(0, positions.get(0).length)
        .mapToDouble(
            k ->
                DrawSummary.of(
                        "", positions.stream().mapToDouble(position -> position[k]).toArray())
                    .median())
        .toArray();
  }

  private CalibrationAnswer answer(
      double[][][] chains,
      boolean finished,
      boolean converged,
      double logEvidence,
      double[][] plausible) {
    double[][] all = Arrays.stream(chains).flatMap(Arrays::stream).toArray(double[][]::new);
    double[][] draws = Points.thinned(all, finished ? MANY_DRAWS : FEW_DRAWS);
    List<Residuals> residuals = parallel.map(draws.length, i -> likelihood.at(draws[i]));
    PosteriorPrediction prediction =
        new PosteriorPrediction(problem, snapshot, likelihood, draws, residuals);
    return new CalibrationAnswer(
        snapshot.fittedOn(),
        finished,
        converged,
        chains,
        estimates(chains),
        EmulatorShift.of(problem, likelihood, draws, residuals, parallel),
        logEvidence,
        bestRun(medians(List.of(draws))),
        parallel.map(likelihood.outputs().size(), j -> fit(j, residuals, prediction)),
        plausible,
        new EmulationWarnings(problem, snapshot, likelihood).at(draws));
  }

  /** The diagnostics go by the positions, which differ even where a parameter has few levels. */
  private List<DrawSummary> estimates(double[][][] chains) {
    double[][] values =
        problem.reportedValues(
            Arrays.stream(chains).flatMap(Arrays::stream).toArray(double[][]::new));
    int[] reported = problem.reported();
    List<String> names = problem.reportedNames();
    return IntStream.range(0, reported.length)
        .mapToObj(
            k -> {
              DrawSummary mixing =
                  DrawSummary.ofChains(
                      "",
                      Arrays.stream(chains)
                          .map(
                              chain ->
                                  Arrays.stream(chain)
                                      .mapToDouble(position -> position[reported[k]])
                                      .toArray())
                          .toArray(double[][]::new));
              return DrawSummary.of(
                      names.get(k), Arrays.stream(values).mapToDouble(row -> row[k]).toArray())
                  .with(mixing.rhat(), mixing.ess());
            })
        .toList();
  }

  private int bestRun(double[] typical) {
    Categories categories = problem.space().categories();
    List<RunResults.Result> runs =
        snapshot.results().successes().stream()
            .filter(run -> categories.isTop(run.point()))
            .toList();
    List<Double> scores =
        parallel.map(
            runs.size(),
            i -> likelihood.at(problem.parametersOf(runs.get(i).point()), typical).logLikelihood());
    return runs.isEmpty()
        ? 0
        : runs.get(Ranking.ascending(scores.stream().mapToDouble(score -> -score).toArray())[0])
            .run();
  }

  private CalibrationAnswer.OutputFit fit(
      int j, List<Residuals> residuals, PosteriorPrediction prediction) {
    EmulatedOutput output = likelihood.outputs().get(j);
    MeasuredOutput measured = output.measured();
    ChiSquaredDistribution law = ChiSquaredDistribution.of(Math.max(1, output.used()));
    double noise =
        DrawSummary.of("", residuals.stream().mapToDouble(own -> own.noise(j)).toArray()).median();
    List<PosteriorPrediction.AtConditions> byCondition =
        Arrays.stream(measured.conditions())
            .map(own -> prediction.of(measured.isField(), measured.index(), own))
            .toList();
    int[] path = measured.path();
    int count = Math.min(MOST_CHECKS, path.length);
    List<CalibrationAnswer.Check> checks = new ArrayList<>();
    double discrepancy = 0;
    for (int i = 0; i < count; i++) {
      int index = path[(int) ((long) i * path.length / count)];
      MeasuredOutput.Reading reading = measured.readings().get(index);
      PosteriorPrediction.Band band = byCondition.get(reading.condition()).in(reading.cell());
      if (Double.isFinite(band.law().mean())) {
        checks.add(new CalibrationAnswer.Check(index, band.summary(measured.name()), band.noise()));
        discrepancy = Math.hypot(discrepancy, band.discrepancy());
      }
    }
    return new CalibrationAnswer.OutputFit(
        output.index(),
        residuals.stream()
            .mapToDouble(own -> law.survivalProbability(own.chiSquare(j)))
            .average()
            .orElseThrow(),
        IntStream.range(0, output.emulators().size())
            .mapToObj(k -> Vectors.times(1 / noise, output.precisions(k)))
            .toArray(double[][]::new),
        discrepancy / Math.sqrt(Math.max(1, checks.size())),
        checks);
  }
}
