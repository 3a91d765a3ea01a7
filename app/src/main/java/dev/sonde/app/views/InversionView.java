package dev.sonde.app.views;

import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * An inversion's prior beside its posterior, its chains, and its measurements beside their
 * predictions.
 */
record InversionView(InversionProblem problem, InversionAnswer answer, Seed seed) {
  private static final int PRIOR_DRAWS = 4000;
  private static final int TRACE_POINTS = 250;
  private static final int DENSITY_POINTS = 160;

  /** The correlations of many inputs would be thousands of charts. */
  private static final int MOST_PARAMETERS = 30;

  Object data() {
    UniformRandomProvider rng = seed.rng();
    List<double[]> prior =
        Stream.generate(() -> problem.parameters(problem.prior().draw(rng)))
            .limit(PRIOR_DRAWS)
            .toList();
    List<Object> checks = new ArrayList<>();
    for (int i = 0; i < answer.rows().size(); i++) {
      InversionAnswer.Row row = answer.rows().get(i);
      for (int o = 0; o < row.predicted().size(); o++) {
        DrawSummary predicted = row.predicted().get(o);
        checks.add(
            Json.object(
                "line",
                row.line(),
                "output",
                predicted.name(),
                "observed",
                problem.observations().get(i).values()[o],
                "mean",
                predicted.mean(),
                "q025",
                predicted.q025(),
                "q975",
                predicted.q975(),
                "used",
                row.used()));
      }
    }
    return Json.object(
        "converged",
        answer.converged(),
        "omitted",
        Math.max(0, answer.parameters().size() - MOST_PARAMETERS),
        "parameters",
        IntStream.range(0, Math.min(MOST_PARAMETERS, answer.parameters().size()))
            .mapToObj(k -> parameter(k, prior))
            .toList(),
        "checks",
        checks);
  }

  private Object parameter(int k, List<double[]> priorDraws) {
    DrawSummary estimate = answer.parameters().get(k);
    double[] prior = priorDraws.stream().mapToDouble(draw -> draw[k]).sorted().toArray();
    double[] posterior =
        Arrays.stream(answer.draws())
            .flatMap(Arrays::stream)
            .mapToDouble(draw -> draw[k])
            .sorted()
            .toArray();
    // Half of the points lie under the posterior, which may be far the narrower.
    double[] x = DoubleStream.concat(span(prior, 0.03), span(posterior, 0.0005)).sorted().toArray();
    int q = problem.dimension();
    return Json.object(
        "estimate",
        estimate,
        "input",
        k < 2 * q ? problem.input(k % q).name() : null,
        "x",
        x,
        "prior",
        density(prior, x),
        "posterior",
        density(posterior, x),
        "traces",
        Arrays.stream(answer.draws())
            .map(
                chain ->
                    Arrays.stream(Points.thinned(chain, TRACE_POINTS))
                        .map(draw -> draw[k])
                        .toList())
            .toList(),
        "draws",
        answer.draws()[0].length);
  }

  private static DoubleStream span(double[] sorted, double tail) {
    double low = sorted[(int) (tail * sorted.length)];
    double high = sorted[sorted.length - 1 - (int) (tail * sorted.length)];
    return IntStream.range(0, DENSITY_POINTS / 2)
        .mapToDouble(i -> low + (high - low) * i / (DENSITY_POINTS / 2.0 - 1));
  }

  /** A Gaussian kernel estimate, with Silverman's width from the interquartile range. */
  private static double[] density(double[] sorted, double[] x) {
    int n = sorted.length;
    double width = 0.79 * (sorted[3 * n / 4] - sorted[n / 4]) * Math.pow(n, -0.2);
    return Json.brief(
        Arrays.stream(x)
            .map(
                at ->
                    Arrays.stream(sorted)
                            .map(value -> (value - at) / width)
                            .filter(z -> Math.abs(z) < 5)
                            .map(z -> Math.exp(-z * z / 2))
                            .sum()
                        / (n * width * Math.sqrt(2 * Math.PI))));
  }
}
