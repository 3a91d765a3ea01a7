package dev.sonde.goals.invert.report;

import dev.sonde.goals.draws.Densities;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * An inversion's prior beside its posterior, its chains, and its measurements beside their
 * predictions.
 */
public record InversionView(InversionProblem problem, InversionAnswer answer, Seed seed) {
  private static final int PRIOR_DRAWS = 4000;
  private static final int TRACE_POINTS = 250;

  /** The correlations of many inputs would be thousands of charts. */
  private static final int MOST_PARAMETERS = 30;

  /**
   * All that the tab shows.
   *
   * @param omitted how many parameters have no chart
   */
  public record Charts(
      boolean converged,
      int omitted,
      List<ParameterChart> parameters,
      List<MeasurementCheck> checks) {}

  /**
   * One parameter's prior and posterior densities, and its traces.
   *
   * @param input whose unit the parameter has; null for a correlation
   * @param x where the prior and posterior densities are given
   * @param traces each chain's draws, thinned
   * @param draws the length of a chain before thinning
   */
  public record ParameterChart(
      DrawSummary estimate,
      @Nullable String input,
      double[] x,
      double[] prior,
      double[] posterior,
      List<List<Double>> traces,
      int draws) {}

  public record MeasurementCheck(
      int line,
      String output,
      double observed,
      double mean,
      double q025,
      double q975,
      boolean used) {}

  public Charts data() {
    UniformRandomProvider rng = seed.rng();
    List<double[]> prior =
        Stream.generate(() -> problem.parameters(problem.prior().draw(rng)))
            .limit(PRIOR_DRAWS)
            .toList();
    List<MeasurementCheck> checks = new ArrayList<>();
    for (int i = 0; i < answer.rows().size(); i++) {
      InversionAnswer.Row row = answer.rows().get(i);
      for (int o = 0; o < row.predicted().size(); o++) {
        DrawSummary predicted = row.predicted().get(o);
        checks.add(
            new MeasurementCheck(
                row.line(),
                predicted.name(),
                problem.observations().get(i).values()[o],
                predicted.mean(),
                predicted.q025(),
                predicted.q975(),
                row.used()));
      }
    }
    return new Charts(
        answer.converged(),
        Math.max(0, answer.parameters().size() - MOST_PARAMETERS),
        IntStream.range(0, Math.min(MOST_PARAMETERS, answer.parameters().size()))
            .mapToObj(k -> parameter(k, prior))
            .toList(),
        checks);
  }

  private ParameterChart parameter(int k, List<double[]> priorDraws) {
    DrawSummary estimate = answer.parameters().get(k);
    Densities densities =
        Densities.of(
            priorDraws.stream().mapToDouble(draw -> draw[k]),
            Arrays.stream(answer.draws()).flatMap(Arrays::stream).mapToDouble(draw -> draw[k]));
    int q = problem.dimension();
    return new ParameterChart(
        estimate,
        k < 2 * q ? problem.input(k % q).name() : null,
        densities.x(),
        densities.prior(),
        densities.posterior(),
        Arrays.stream(answer.draws())
            .map(
                chain ->
                    Arrays.stream(Points.thinned(chain, TRACE_POINTS))
                        .map(draw -> draw[k])
                        .toList())
            .toList(),
        answer.draws()[0].length);
  }
}
