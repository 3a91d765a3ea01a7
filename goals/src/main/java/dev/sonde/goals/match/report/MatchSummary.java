package dev.sonde.goals.match.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A history match's answer, in words. */
public record MatchSummary(MatchProblem problem, MatchAnswer answer, boolean stale)
    implements AnswerSummary {

  /** With less of the space in doubt than this, more runs would hardly change it. */
  private static final double NOTABLE_DOUBT = 0.05;

  private static final int MOST_ROWS = 12;
  private static final int BEST_RUNS = 3;

  @Override
  public String text() {
    List<String> lines = new ArrayList<>(List.of(headline()));
    if (answer.fraction() == 0) {
      lines.addAll(diagnosis());
      lines.add(discrepancies());
    } else if (!answer.sample().isEmpty()) {
      lines.add(ranges());
      lines.add(targets());
    }
    if (!answer.runs().isEmpty()) {
      lines.add(bestRuns());
    }
    lines.add(valueOfMoreRuns());
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines.stream().filter(line -> !line.isEmpty()).toList());
  }

  @Override
  public String headline() {
    String cutoff =
        TextFormat.rounded(problem.cutoff(), 3)
            + (problem.rank() == 1
                ? ""
                : ", with %s allowed to miss"
                    .formatted(TextFormat.count(problem.rank() - 1, "target")));
    return answer.fraction() == 0
        ? "The NROY space is empty: every input is ruled out. The least implausibility is %s, against a cutoff of %s."
            .formatted(TextFormat.rounded(answer.least().implausibility(), 3), cutoff)
        : "Not ruled out yet (NROY): %s of the box, ± %s, at a cutoff of %s."
            .formatted(percent(answer.fraction(), 3), percent(answer.error(), 1), cutoff);
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(AnswerSummary.staleness(stale, answer));
    warnings.addAll(answer.warnings());
    for (MatchAnswer.TargetDiagnostics target : answer.targets()) {
      if (target.side() != 0) {
        warnings.add(
            "No run meets the target for %s: every run is %s it.%s"
                .formatted(
                    target.name(),
                    target.side() > 0 ? "above" : "below",
                    answer.fraction() > 0 && problem.rank() == 1
                        ? " What is left rests on the emulator alone, so try it with runs."
                        : ""));
      }
    }
    return warnings;
  }

  @Override
  public List<String> exportNotes(FolderCommands commands) {
    return answer.fraction() == 0
        ? List.of("The NROY space is empty; %s says why.".formatted(commands.spell("status")))
        : List.of();
  }

  /** Why nothing is left, in sentences that lead up to a table of discrepancies. */
  List<String> diagnosis() {
    String best =
        TextFormat.assignments(
            problem.space().shown(problem.space().fromUnit(answer.least().point())));
    if (answer.least().implausibility() <= problem.cutoff()) {
      return List.of("Yet " + best + " is not ruled out: what is left is too small to measure.");
    }
    List<MatchAnswer.TargetDiagnostics> missed = missed();
    List<String> unreachable =
        missed.stream()
            .filter(target -> target.least() > problem.cutoff())
            .map(MatchAnswer.TargetDiagnostics::name)
            .toList();
    List<String> conflicting =
        missed.stream()
            .map(MatchAnswer.TargetDiagnostics::name)
            .filter(name -> !unreachable.contains(name))
            .toList();
    List<String> allowedToMiss =
        answer.targets().stream()
            .filter(
                target -> target.atBest() > problem.cutoff() && Double.isNaN(target.reconciling()))
            .map(MatchAnswer.TargetDiagnostics::name)
            .toList();
    return Stream.of(
            allowedToMiss.isEmpty()
                ? ""
                : "Allowed to miss: " + String.join(", ", allowedToMiss) + ".",
            unreachable.isEmpty()
                ? ""
                : "Out of reach even alone: " + String.join(", ", unreachable) + ".",
            conflicting.isEmpty()
                ? ""
                : "In conflict%s: %s."
                    .formatted(
                        unreachable.isEmpty()
                            ? ", though each can be met alone"
                            : conflicting.size() == 1
                                ? " with that"
                                : " with that or with each other",
                        String.join(", ", conflicting)),
            "The input that comes nearest is "
                + best
                + ". These discrepancies would reconcile the targets there:")
        .filter(sentence -> !sentence.isEmpty())
        .toList();
  }

  private List<MatchAnswer.TargetDiagnostics> missed() {
    return answer.targets().stream()
        .filter(target -> !Double.isNaN(target.reconciling()))
        .sorted(Comparator.comparingDouble(target -> -target.atBest()))
        .toList();
  }

  private String discrepancies() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("target", "implausibility", "discrepancy needed")));
    missed().stream()
        .limit(MOST_ROWS)
        .forEach(
            target ->
                rows.add(
                    List.of(
                        target.name(),
                        TextFormat.rounded(target.atBest(), 3),
                        roundedUp(target.reconciling()))));
    return rows.size() == 1 ? "" : TextFormat.table(rows);
  }

  private String ranges() {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("input", "left", "of its range")));
    IntStream.range(0, problem.space().dimension())
        .filter(k -> !problem.space().inputs().get(k).isFidelity())
        .boxed()
        .sorted(Comparator.comparingDouble(k -> answer.span(k).getMax() - answer.span(k).getMin()))
        .limit(MOST_ROWS)
        .sorted()
        .forEach(
            k -> {
              Input input = problem.space().inputs().get(k);
              if (input.category().isPresent()) {
                Category category = input.category().get();
                List<String> left = answer.levelsLeft(k, category);
                rows.add(
                    List.of(
                        input.name(),
                        String.join(", ", left),
                        percent((double) left.size() / category.levels().size(), 2)));
                return;
              }
              DoubleSummaryStatistics span = answer.span(k);
              double lower = input.fromUnit(span.getMin());
              double upper = input.fromUnit(span.getMax());
              int digits =
                  (int)
                      Math.max(3, Math.min(15, 3 + Math.log10(Math.abs(upper) / (upper - lower))));
              rows.add(
                  List.of(
                      input.name(),
                      TextFormat.rounded(lower, digits)
                          + " to "
                          + TextFormat.rounded(upper, digits),
                      percent(span.getMax() - span.getMin(), 2)));
            });
    return TextFormat.table(rows);
  }

  private String targets() {
    return (problem.rank() == 1
            ? "Each target alone rules out: "
            : "The share of the box that misses each target: ")
        + answer.targets().stream()
            .sorted(Comparator.comparingDouble(target -> -target.rulesOut()))
            .limit(MOST_ROWS)
            .map(target -> label(target.name()) + " " + TextFormat.percent(target.rulesOut()))
            .collect(Collectors.joining(", "))
        + (answer.targets().size() > MOST_ROWS ? ", …" : ".");
  }

  /** A target's name, with its limit if it is one-sided. */
  private String label(String name) {
    MatchTarget target = problem.target(name);
    return target.isOneSided() ? "%s (%s)".formatted(name, TargetText.condition(target)) : name;
  }

  private String bestRuns() {
    long met =
        answer.runs().stream().filter(run -> run.implausibility() <= problem.cutoff()).count();
    return (met == 0
            ? "No run meets the targets"
            : "%d of %d runs meet the targets".formatted(met, answer.runs().size()))
        + "; the best, by implausibility: "
        + answer.runs().stream()
            .limit(BEST_RUNS)
            .map(
                run ->
                    "run %d (%s)".formatted(run.run(), roundedAgainstCutoff(run.implausibility())))
            .collect(Collectors.joining(", "))
        + ".";
  }

  /** Rounds an implausibility, with enough digits that it stays on its side of the cutoff. */
  private String roundedAgainstCutoff(double implausibility) {
    int digits = 3;
    while (digits < 15
        && implausibility > problem.cutoff()
        && Double.isFinite(implausibility)
        && Double.parseDouble(TextFormat.rounded(implausibility, digits)) <= problem.cutoff()) {
      digits++;
    }
    return TextFormat.rounded(implausibility, digits);
  }

  private String valueOfMoreRuns() {
    if (Double.isNaN(answer.doubt())) {
      return "";
    }
    return (answer.doubt() > NOTABLE_DOUBT
            ? "More runs would help: "
            : "More runs would hardly help: ")
        + (answer.doubt() < 0.005 ? "under 1%" : "about " + TextFormat.percent(answer.doubt()))
        + " of what is left is there only for the emulators' error.";
  }

  private static String percent(double share, int digits) {
    return TextFormat.rounded(100 * share, digits) + "%";
  }

  /** Rounds a reconciling discrepancy up, since the exact one would leave a single point. */
  static String roundedUp(double value) {
    return TextFormat.rounded(
        BigDecimal.valueOf(1.01 * value).round(new MathContext(2, RoundingMode.UP)).doubleValue(),
        2);
  }
}
