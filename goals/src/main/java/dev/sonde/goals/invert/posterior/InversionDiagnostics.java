package dev.sonde.goals.invert.posterior;

import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.model.mcmc.DrawSummary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Warnings about an inversion's posterior: observations set aside or outlying, conflict with the
 * prior, and mass outside the ranges.
 *
 * @param cases draws of the positions in use
 * @param laws draws of N(m, C)
 * @param failing the observations that are put where runs fail
 */
public record InversionDiagnostics(
    InversionProblem problem,
    List<InversionAnswer.Row> rows,
    List<double[][]> cases,
    List<MultivariateNormal> laws,
    Set<Integer> failing) {

  private static final int MOST_LINES = 20;

  /** Two-sided chances under the prior. Its tails are heavy, so that of the mean is generous. */
  private static final double MEAN_CONFLICT = 0.025;

  private static final double SPREAD_CONFLICT = 0.005;

  /** The share of N(m, C) beyond one end of a range that counts as pressing on it. */
  private static final double MOST_MASS_OUTSIDE = 0.04;

  private static final double MOST_ROW_RHAT = 1.2;

  /** In standard deviations of an output's prediction. */
  private static final double OUTLYING = 4;

  public List<String> all() {
    List<String> warnings = new ArrayList<>();
    if (rows.stream().noneMatch(InversionAnswer.Row::used)) {
      return List.of(
          "No input in range can produce any of the observations, so the figures are only the prior. Check their units, the noise and the ranges.");
    }
    addForRows(
        warnings,
        row -> !rows.get(row).used(),
        "No input in range can produce the observations on %s, so they are set aside. Check their values, the noise and the ranges.");
    addForRows(
        warnings,
        row -> rows.get(row).used() && isOutlying(row),
        "The observations on %s lie far from what the others predict, and weigh heavily on the spread. Check their values.");
    addForRows(
        warnings,
        row ->
            cases.size() >= 200
                && rows.get(row).unobserved().stream().anyMatch(own -> own.rhat() > MOST_ROW_RHAT),
        "The chains disagree on the inputs behind the observations on %s, which may have several solutions.");
    addForRows(
        warnings,
        failing::contains,
        "The observations on %s are put at inputs where runs fail, so their part in the answer rests on extrapolation. Mend the simulator there, or narrow the ranges.");
    for (int k = 0; k < problem.dimension(); k++) {
      warnings.addAll(conflicts(k));
      warnings.addAll(massOutsideRange(k));
    }
    return warnings;
  }

  private void addForRows(List<String> warnings, IntPredicate which, String sentence) {
    List<String> lines =
        IntStream.range(0, rows.size())
            .filter(which)
            .mapToObj(row -> Integer.toString(rows.get(row).line()))
            .toList();
    if (!lines.isEmpty()) {
      String listed =
          (lines.size() == 1 ? "line " : "lines ")
              + String.join(", ", lines.subList(0, Math.min(MOST_LINES, lines.size())))
              + (lines.size() > MOST_LINES ? " and " + (lines.size() - MOST_LINES) + " more" : "");
      warnings.add(sentence.replace("%s", listed));
    }
  }

  private boolean isOutlying(int row) {
    double[] values = problem.observations().get(row).values();
    List<DrawSummary> predicted = rows.get(row).predicted();
    return IntStream.range(0, values.length)
        .anyMatch(
            o -> Math.abs(values[o] - predicted.get(o).mean()) > OUTLYING * predicted.get(o).sd());
  }

  /**
   * Under the prior, with d = ν − q + 1 and s² = Λₖₖ / d, the square of the positions' mean over
   * s²(1/a + 1/n) is F(1, d), and their variance over s² is F(n − 1, d).
   */
  private List<String> conflicts(int k) {
    NormalInverseWishart prior = problem.prior();
    int n = cases.get(0).length;
    double freedom = prior.predictiveFreedom();
    double unit = prior.scale()[k][k] / freedom;
    List<DrawSummary> samples =
        cases.stream()
            .map(draw -> DrawSummary.of("", Arrays.stream(draw).mapToDouble(x -> x[k]).toArray()))
            .toList();
    double mean = samples.stream().mapToDouble(DrawSummary::mean).average().orElseThrow();
    double variance =
        samples.stream().mapToDouble(sample -> sample.sd() * sample.sd()).average().orElseThrow();
    List<String> conflicts = new ArrayList<>();
    double square = Math.pow(mean - prior.mean()[k], 2) / (unit * (1 / prior.size() + 1.0 / n));
    if (FDistribution.of(1, freedom).survivalProbability(square) < MEAN_CONFLICT) {
      conflicts.add(
          "The prior contradicts the data: it centres %s on %s, and they put it near %s. That widens its sd; check the prior, or lower goal.virtual-size."
              .formatted(
                  problem.input(k).name(),
                  rounded(problem.value(k, prior.mean()[k])),
                  rounded(problem.value(k, mean))));
    }
    double below =
        n > 1 ? FDistribution.of(n - 1, freedom).cumulativeProbability(variance / unit) : 0.5;
    if (2 * Math.min(below, 1 - below) < SPREAD_CONFLICT) {
      conflicts.add(
          "The prior contradicts the data: they give %s an sd near %s, far %s than it expects, and it pulls the answer its way. Check its sd."
              .formatted(
                  problem.input(k).name(),
                  rounded(Math.sqrt(variance) * problem.range(k)),
                  below < 0.5 ? "less" : "more"));
    }
    return conflicts;
  }

  private List<String> massOutsideRange(int k) {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    List<String> warnings = new ArrayList<>();
    for (int end : new int[] {0, 1}) {
      double beyond =
          laws.stream()
              .mapToDouble(
                  law ->
                      normal.cumulativeProbability(
                          (2 * end - 1) * (law.mean()[k] - end) / Math.sqrt(law.covariance(k, k))))
              .average()
              .orElseThrow();
      if (beyond > MOST_MASS_OUTSIDE) {
        warnings.add(
            "The posterior presses on the range of %s: %d%% of its normal law lies %s %s. Values are kept inside the range, so the spread is underestimated; widen the range if the simulator allows."
                .formatted(
                    problem.input(k).name(),
                    Math.round(100 * beyond),
                    end == 0 ? "below" : "above",
                    rounded(problem.value(k, end))));
      }
    }
    return warnings;
  }

  private static String rounded(double value) {
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros();
    return Math.abs(digits.scale()) < 10 ? digits.toPlainString() : digits.toString();
  }
}
