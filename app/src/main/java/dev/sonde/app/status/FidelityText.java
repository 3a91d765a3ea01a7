package dev.sonde.app.status;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ledger.RunCosts;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.Input;
import dev.sonde.store.SavedSnapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a study with a fidelity has run and spent, and what its lower levels are worth, in words.
 */
public record FidelityText(StoredStudy stored, Fidelity fidelity, Optional<SavedSnapshot> saved) {
  public static Optional<FidelityText> of(StoredStudy stored, Optional<SavedSnapshot> saved) {
    return stored
        .study()
        .space()
        .fidelity()
        .map(fidelity -> new FidelityText(stored, fidelity, saved));
  }

  /** With its warnings, a line each. */
  public String text() {
    return summary()
        + warnings().stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }

  private String summary() {
    int[] counts = counts();
    return "Successful runs: %s. Figures and answers are for %s.%s"
        .formatted(
            IntStream.range(0, counts.length)
                .mapToObj(
                    level ->
                        "%d with %s = %s".formatted(counts[level], input().name(), label(level)))
                .collect(Collectors.joining(", ")),
            input().name() + " = " + label(fidelity.top()),
            stored.made() == 0
                ? ""
                : " The cost so far is %s%s."
                    .formatted(
                        cost(spent()),
                        stored
                            .study()
                            .budget()
                            .cost()
                            .map(limit -> " of " + cost(limit))
                            .orElse("")));
  }

  /** Whether what is left of a limited cost pays for no run at the top level. */
  public boolean isSpent() {
    double top =
        RunCosts.of(stored.study().space(), stored.runs()).orElseThrow().byLevel()[fidelity.top()];
    return stored.study().budget().cost().filter(limit -> spent() + top > limit).isPresent();
  }

  public double spent() {
    return RunCosts.of(stored.study().space(), stored.runs()).orElseThrow().spent();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    int[] counts = counts();
    int top = counts[fidelity.top()];
    String name = input().name() + " = " + label(fidelity.top());
    if (top == 0 && Arrays.stream(counts).sum() > 0) {
      warnings.add(
          "No run with %s has succeeded, so every answer is a guess from the lower levels."
              .formatted(name));
    } else if (top > 0 && top <= stored.study().space().dimension()) {
      warnings.add(
          "There %s only %s with %s, too few to show how it differs from the lower levels everywhere; the error may be larger than is said. Add some."
              .formatted(top == 1 ? "is" : "are", TextFormat.count(top, "run"), name));
    }
    for (int level : saved.map(SavedSnapshot::unhelpfulLevels).orElse(List.of())) {
      warnings.add(
          "Runs with %s = %s do not help to predict %s, so sonde chooses no more of them. Check that level of the simulator."
              .formatted(input().name(), label(level), label(fidelity.top())));
    }
    return warnings;
  }

  private String cost(double cost) {
    return fidelity.costs().isEmpty()
        ? TextFormat.duration(Duration.ofMillis(Math.round(1e3 * cost)))
        : TextFormat.rounded(cost, 6);
  }

  private int[] counts() {
    return fidelity.counts(
        DataWarnings.successes(stored).stream()
            .map(run -> stored.study().space().toUnit(run.inputs()))
            .toArray(double[][]::new));
  }

  private Input input() {
    return stored.study().space().inputs().get(fidelity.input());
  }

  private String label(int level) {
    return input().category().orElseThrow().labels().get(level);
  }
}
