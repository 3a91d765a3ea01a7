package dev.sonde.goals.calibrate.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.draws.DrawText;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.model.space.Input;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A calibration's answer, in words. */
public record CalibrationSummary(
    CalibrationProblem problem,
    int effectiveDraws,
    CalibrationAnswer answer,
    List<Run> runs,
    boolean stale)
    implements AnswerSummary {
  /** Above this shift, in posterior standard deviations, more runs would change the answer. */
  private static final double NOTABLE_SHIFT = 0.2;

  @Override
  public String text() {
    int measurements =
        answer.fits().stream()
            .mapToInt(fit -> problem.outputs().get(fit.output()).readings().size())
            .sum();
    List<String> lines =
        new ArrayList<>(
            List.of(
                "The parameters, from %s:"
                    .formatted(TextFormat.count(measurements, "measurement"))));
    List<List<String>> rows = new ArrayList<>(List.of(DrawText.header()));
    IntStream.range(0, answer.estimates().size())
        .filter(k -> !isCategory(k))
        .forEach(k -> rows.add(DrawText.row(answer.estimates().get(k), answer.shifts()[k])));
    if (rows.size() > 1) {
      lines.add(TextFormat.table(rows));
    }
    IntStream.range(0, problem.parameterCount())
        .filter(this::isCategory)
        .forEach(k -> lines.add("  " + levels(k)));
    lines.addAll(new PosteriorShape(problem, answer).notes());
    lines.add(coverage());
    discrepancy().ifPresent(lines::add);
    lines.add(
        "The emulator's error moves no parameter by more than about %s of its sd (the shift)."
            .formatted(TextFormat.rounded(answer.shift(), 2)));
    if (Double.isFinite(answer.logEvidence())) {
      lines.add(String.format(Locale.ROOT, "The log evidence is %.1f.", answer.logEvidence()));
    }
    bestRun().ifPresent(lines::add);
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  @Override
  public String headline() {
    String figures =
        IntStream.range(0, problem.parameterCount())
            .mapToObj(
                k ->
                    isCategory(k)
                        ? levels(k)
                        : answer.estimates().get(k).name()
                            + " "
                            + DrawText.interval(answer.estimates().get(k)))
            .collect(Collectors.joining("; "));
    return (warnings().isEmpty()
            ? "With 95% probability: "
            : "Not to be relied on, for the warnings given: ")
        + figures
        + ".";
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!answer.converged()) {
      warnings.add(
          answer.finished()
              ? "The chains have not converged (R̂ %s, and %.0f of %d effective draws), so this is no answer. Narrower priors, more runs or fewer goal.effective-draws may help."
                  .formatted(DrawText.rhat(answer.rhat()), answer.ess(), effectiveDraws)
              : "These draws are provisional, and their convergence is not checked yet. The chains go on while the study runs.");
    }
    warnings.addAll(AnswerSummary.staleness(stale, answer));
    warnings.addAll(answer.warnings());
    answer
        .fits()
        .forEach(fit -> new MisfitWarnings(problem, fit).warning().ifPresent(warnings::add));
    warnings.addAll(new PosteriorShape(problem, answer).warnings());
    if (answer.shift() > NOTABLE_SHIFT) {
      warnings.add("The emulator's error still moves the answer; more runs would change it.");
    }
    return warnings;
  }

  private boolean isCategory(int k) {
    return problem.parameterSpace().categories().has(k);
  }

  /** The likeliest first. */
  private String levels(int k) {
    Input input = problem.parameterSpace().inputs().get(k);
    double[][] values = problem.reportedValues(answer.positions());
    return Arrays.stream(values)
        .collect(
            Collectors.groupingBy(
                row -> input.category().orElseThrow().withValue(row[k]).orElseThrow().label(),
                TreeMap::new,
                Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(
            level ->
                level.getKey()
                    + " "
                    + TextFormat.percent((double) level.getValue() / values.length))
        .collect(Collectors.joining(", ", input.name() + " is ", ""));
  }

  private String coverage() {
    int inside = 0;
    int checked = 0;
    for (CalibrationAnswer.OutputFit fit : answer.fits()) {
      for (CalibrationAnswer.Check check : fit.checks()) {
        double value = problem.outputs().get(fit.output()).readings().get(check.reading()).value();
        inside += value >= check.predicted().q025() && value <= check.predicted().q975() ? 1 : 0;
        checked++;
      }
    }
    return "%d of %d measurements are inside the 95%% intervals predicted for them."
        .formatted(inside, checked);
  }

  private Optional<String> discrepancy() {
    return Optional.of(answer.fits())
        .filter(any -> problem.hasDiscrepancy())
        .map(
            fits ->
                "The discrepancy is about %s. The parameters are those that fit best, which for a wrong model need not be the physical ones."
                    .formatted(
                        TextFormat.list(
                            fits.stream()
                                .limit(12)
                                .map(
                                    fit ->
                                        TextFormat.rounded(fit.discrepancy(), 2)
                                            + " in "
                                            + problem.outputs().get(fit.output()).name())
                                .toList())));
  }

  private Optional<String> bestRun() {
    return runs.stream()
        .filter(run -> run.number() == answer.bestRun())
        .findFirst()
        .map(
            run -> {
              Map<String, Double> values = new LinkedHashMap<>();
              problem
                  .parameterSpace()
                  .inputs()
                  .forEach(input -> values.put(input.name(), input.valueIn(run.inputs())));
              return "The best run is %d, with %s."
                  .formatted(
                      run.number(), TextFormat.assignments(problem.parameterSpace().shown(values)));
            });
  }
}
