package dev.sonde.goals.reliability.report;

import dev.sonde.config.text.ProbabilityText;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.reliability.answer.FailureRegions;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.probability.ProbabilityEstimate;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A reliability study's answer, in words. */
public record ReliabilitySummary(
    ReliabilityProblem problem, ReliabilityAnswer answer, boolean stale) implements AnswerSummary {
  private static final int MOST_REGIONS = 5;
  private static final double LEAST_DRIVER = 0.02;

  /** What is left out of the probability is a warning from this share of it. */
  private static final double NOTABLE = 0.05;

  /** An interval whose ends are further apart than this factor is a warning. */
  private static final double WIDE = 3;

  /** To 0.01, or to 0.1 where the interval is wide. */
  static double beta(ProbabilityEstimate estimate) {
    double steps = estimate.relativeError() < 0.3 ? 100 : 10;
    return Math.rint(steps * estimate.beta()) / steps + 0.0;
  }

  @Override
  public String headline() {
    ProbabilityEstimate estimate = answer.estimate();
    ProbabilityText figures = ProbabilityText.of(estimate);
    return estimate.isBound()
        ? "The probability that %s is likely %s %s."
            .formatted(
                problem.text(),
                estimate.lower() == 0 ? "under" : "over",
                ProbabilityText.format(estimate.lower() == 0 ? figures.upper() : figures.lower()))
        : "The probability that %s is %s (95%% interval %s to %s); the reliability index is %s."
            .formatted(
                problem.text(),
                ProbabilityText.format(figures.value()),
                ProbabilityText.format(figures.lower()),
                ProbabilityText.format(figures.upper()),
                NumberText.format(beta(estimate)));
  }

  @Override
  public String text() {
    List<String> lines = new ArrayList<>(List.of(headline()));
    if (!answer.regions().isEmpty()) {
      lines.add(
          answer.regions().size() == 1
              ? "Its most likely point:"
              : "The most likely points of its %d regions:".formatted(answer.regions().size()));
      lines.add(TextFormat.table(rows()));
    }
    lines.addAll(notes());
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  /** A column for each leading region, with the header first; none without a region. */
  List<List<String>> rows() {
    List<FailureRegions.Region> regions = answer.regions().stream().limit(MOST_REGIONS).toList();
    List<List<String>> rows = new ArrayList<>();
    BiConsumer<String, IntFunction<String>> row =
        (name, cell) ->
            rows.add(
                Stream.concat(Stream.of(name), IntStream.range(0, regions.size()).mapToObj(cell))
                    .toList());
    row.accept("region", r -> Integer.toString(r + 1));
    row.accept("share", r -> TextFormat.rounded(100 * regions.get(r).share(), 2) + "%");
    InputSpace space = problem.space();
    for (int k : space.varied()) {
      String name = space.names().get(k);
      row.accept(name, r -> ReliabilityTables.inputs(space, regions.get(r)).getOrDefault(name, ""));
    }
    return regions.isEmpty() ? List.of() : rows;
  }

  /** What else the answer says, a sentence each. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    double[] drivers = answer.drivers();
    if (drivers.length > 0) {
      notes.add(
          "It is driven by %s."
              .formatted(
                  TextFormat.list(
                      Arrays.stream(Ranking.ascending(Vectors.times(-1, drivers)))
                          .filter(k -> drivers[k] >= Math.min(LEAST_DRIVER, 1.0 / drivers.length))
                          .mapToObj(
                              k ->
                                  "%s (%s)"
                                      .formatted(
                                          problem.space().names().get(k),
                                          TextFormat.percent(drivers[k])))
                          .toList())));
    }
    notes.add("%s went beyond the limits.".formatted(TextFormat.count(answer.failures(), "run")));
    if (!answer.estimate().isBound() && answer.estimate().value() > 0.5) {
      notes.add(
          "Failure is the usual outcome, so it has no regions; check the side of each limit.");
    } else if (!answer.finished()) {
      notes.add("The estimate is from a small sample, and its regions are still being worked out.");
    }
    if (cutOff() > 0 && !isNotable(cutOff())) {
      notes.add(
          "The ranges cut off %s of the inputs' laws, which is negligible beside it."
              .formatted(ProbabilityText.roughly(cutOff())));
    }
    if (answer.unsimulated() > 0 && !isUnsimulated()) {
      notes.add(
          "The simulator itself fails with a probability of about %s, which is negligible beside it."
              .formatted(ProbabilityText.roughly(answer.unsimulated())));
    }
    return notes;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(answer.doubts());
    ProbabilityEstimate estimate = answer.estimate();
    if (!estimate.isBound() && estimate.upper() > WIDE * estimate.lower()) {
      warnings.add(
          "The interval is wide, so the probability is only roughly known; make more runs.");
    }
    if (isUnsimulated()) {
      warnings.add(
          "The simulator itself fails with a probability of about %s, and the emulators only extrapolate there; %s of the estimate lies there. If such a run means failure, the probability is up to that much higher."
              .formatted(
                  ProbabilityText.roughly(answer.unsimulated()),
                  TextFormat.percent(answer.unsimulatedShare())));
    }
    if (isNotable(cutOff())) {
      double[] cut = problem.cutOff();
      warnings.add(
          "The ranges cut off %s of the inputs' laws, most of it from %s. Failure there is not counted; unless you mean that, widen or remove the range."
              .formatted(
                  ProbabilityText.roughly(cutOff()),
                  problem.space().names().get(Ranking.ascending(Vectors.times(-1, cut))[0])));
    }
    if (problem.space().inputs().stream().allMatch(input -> input.distribution().isEmpty())) {
      warnings.add(
          "No input has a distribution, so each is taken to be uniform over its range; if they are not, give their laws.");
    }
    warnings.addAll(AnswerSummary.staleness(stale, answer));
    return warnings;
  }

  private double cutOff() {
    return Math.min(1, Arrays.stream(problem.cutOff()).sum());
  }

  private boolean isUnsimulated() {
    return isNotable(answer.unsimulated()) || answer.unsimulatedShare() >= NOTABLE;
  }

  private boolean isNotable(double probability) {
    return probability >= NOTABLE * answer.estimate().value();
  }
}
