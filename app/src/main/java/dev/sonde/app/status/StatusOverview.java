package dev.sonde.app.status;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ledger.TimeLeft;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.goal.Budget;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A study's headline, its warnings, and the time that it still needs. */
record StatusOverview(
    StoredStudy stored,
    Optional<SavedSnapshot> saved,
    Optional<AnswerSummary> summary,
    DataWarnings data) {
  String headline() {
    if (summary.isPresent()) {
      return summary.get().headline();
    }
    Map<String, Accuracy> accuracies = accuracies();
    return accuracies.entrySet().stream()
        .filter(output -> !Double.isNaN(output.getValue().q2()))
        .min(Comparator.comparingDouble(output -> output.getValue().q2()))
        .map(
            worst ->
                "%s predicts runs that it has not seen with Q² %s, and %s of them are inside its 95%% intervals."
                    .formatted(
                        accuracies.size() == 1
                            ? "The emulator of " + worst.getKey()
                            : "The weakest emulator, of " + worst.getKey() + ",",
                        TextFormat.q2(worst.getValue().q2()),
                        TextFormat.percent(worst.getValue().coverage())))
        .orElse("There are too few results to say anything yet.");
  }

  List<String> warnings() {
    return Stream.of(
            stored.warnings(),
            data.all(),
            FidelityText.of(stored, saved).map(FidelityText::warnings).orElse(List.of()),
            resultWarnings())
        .flatMap(List::stream)
        .toList();
  }

  /**
   * The warnings about the emulators, and about the goal's answer. A goal that has an answer judges
   * their accuracy itself.
   */
  private List<String> resultWarnings() {
    boolean hasAnswer = stored.study().goal().inference().isPresent();
    List<String> warnings = new ArrayList<>();
    for (EmulatorChecks checks : checks()) {
      (hasAnswer ? checks.ofEveryGoal() : checks.warnings())
          .forEach(warning -> warnings.add(checks.output().name() + ": " + warning));
    }
    List<SavedSnapshot.Field> fields = saved.map(SavedSnapshot::fields).orElse(List.of());
    for (int j = 0; j < fields.size() && !hasAnswer; j++) {
      String name = stored.study().fieldNames().get(j);
      AccuracyWarnings.ofField(fields.get(j).fittedOn(), fields.get(j).accuracy())
          .forEach(warning -> warnings.add(name + ": " + warning));
    }
    summary.ifPresent(answer -> warnings.addAll(answer.warnings()));
    return warnings;
  }

  private List<EmulatorChecks> checks() {
    return EmulatorChecks.all(stored, saved.map(SavedSnapshot::outputs).orElse(List.of()), data);
  }

  /** In seconds, as {@link TimeLeft} has it. NaN where that cannot say, or with no slot. */
  double timeLeft() {
    if (slots() == 0) {
      return Double.NaN;
    }
    Budget budget = stored.study().budget();
    return TimeLeft.of(stored.runs(), stored.uptime().get(stored.uptime().size() - 1).started())
        .at(
            Instant.now(),
            budget.runsAffordable(
                Math.max(0, budget.runs() - stored.made()),
                stored.made(),
                FidelityText.of(stored, saved).map(FidelityText::spent).orElse(0.0)),
            Math.min(slots(), stored.study().batch().orElse(Integer.MAX_VALUE)),
            budget.timeAllowed(UptimePeriod.total(stored.uptime())))
        .map(left -> left.toMillis() / 1e3)
        .orElse(Double.NaN);
  }

  int slots() {
    return stored.uptime().isEmpty() ? 0 : stored.uptime().get(stored.uptime().size() - 1).slots();
  }

  private Map<String, Accuracy> accuracies() {
    Map<String, Accuracy> accuracies = new LinkedHashMap<>();
    saved.ifPresent(
        fits -> {
          for (EmulatorChecks checks : checks()) {
            Accuracy left = checks.fit().accuracy();
            accuracies.put(
                checks.output().name(),
                new Accuracy(left.count(), left.rmse(), left.q2(), checks.coverage()));
          }
          IntStream.range(0, fits.fields().size())
              .forEach(
                  j ->
                      accuracies.put(
                          stored.study().fieldNames().get(j), fits.fields().get(j).accuracy()));
        });
    return accuracies;
  }
}
