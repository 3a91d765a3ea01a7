package dev.sonde.goals.invert.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.draws.DrawText;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.goals.plugin.AnswerSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/** An inversion's answer, in words. */
public record InversionSummary(
    InversionProblem problem, SamplingSettings sampling, InversionAnswer answer, boolean stale)
    implements AnswerSummary {

  /** Above this shift, in posterior standard deviations, more runs would change the answer. */
  private static final double NOTABLE_SHIFT = 0.2;

  private static final double SIGNIFICANCE = 0.01;

  @Override
  public String text() {
    List<String> lines = new ArrayList<>();
    long used = answer.rows().stream().filter(InversionAnswer.Row::used).count();
    lines.add(
        "How the unobserved inputs vary, from %s:"
            .formatted(TextFormat.count(used, "observation")));
    lines.add(table());
    lines.add(headline());
    if (!Double.isNaN(answer.shift())) {
      lines.add(
          "%d of %d measurements are inside the 95%% intervals predicted for them."
              .formatted(inside(), measurements()));
      lines.add(
          "The emulator's error moves no parameter by more than about %s of its sd (the shift)."
              .formatted(TextFormat.rounded(answer.shift(), 2)));
    }
    if (!answer.correction().isEmpty()) {
      lines.add(answer.correction());
    }
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  @Override
  public String headline() {
    return "In a new case, 95% lie within: "
        + answer.predictive().stream()
            .map(input -> input.name() + " " + DrawText.interval(input))
            .collect(Collectors.joining("; "))
        + ".";
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    boolean sampled = !Double.isNaN(answer.shift()); // Otherwise the answer says what is lacking.
    if (sampled && !answer.converged()) {
      warnings.add(
          "The chains have not converged (R̂ %s, and %.0f of %d effective draws), so this is not yet an answer. %s"
              .formatted(
                  DrawText.rhat(answer.rhat()), answer.ess(), sampling.effectiveDraws(), remedy()));
    }
    warnings.addAll(AnswerSummary.staleness(stale, answer));
    warnings.addAll(answer.warnings());
    int misses = measurements() - inside();
    if (sampled
        && misses > 0
        && BinomialDistribution.of(measurements(), 0.05).survivalProbability(misses - 1)
            < SIGNIFICANCE) {
      warnings.add(
          "More measurements fall outside their intervals than chance explains; the noise may be larger, or the inputs not normal.");
    }
    if (answer.shift() > NOTABLE_SHIFT) {
      warnings.add("The emulator's error still moves the answer; more runs would change it.");
    }
    return warnings;
  }

  private String remedy() {
    if (!answer.finished()) {
      return "They go on while the study runs.";
    }
    return "They were given up as too slow; more runs, "
        + (problem.joint() ? "goal.emulator-error = independent, " : "")
        + "or fewer goal.effective-draws may help.";
  }

  private String table() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(DrawText.header());
    for (int k = 0; k < answer.parameters().size(); k++) {
      rows.add(DrawText.row(answer.parameters().get(k), answer.shifts()[k]));
    }
    return TextFormat.table(rows);
  }

  private int measurements() {
    return answer.rows().stream()
        .filter(InversionAnswer.Row::used)
        .mapToInt(row -> row.predicted().size())
        .sum();
  }

  private int inside() {
    int inside = 0;
    for (int i = 0; i < answer.rows().size(); i++) {
      InversionAnswer.Row row = answer.rows().get(i);
      double[] values = problem.observations().get(i).values();
      for (int o = 0; row.used() && o < values.length; o++) {
        inside +=
            values[o] >= row.predicted().get(o).q025() && values[o] <= row.predicted().get(o).q975()
                ? 1
                : 0;
      }
    }
    return inside;
  }
}
