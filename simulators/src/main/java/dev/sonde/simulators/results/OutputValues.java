package dev.sonde.simulators.results;

import dev.sonde.simulators.text.MessageExcerpts;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The last value that a simulator gave each output: under its exact name, or else in any case. */
final class OutputValues {
  sealed interface Reading {}

  record Value(double number) implements Reading {}

  record Values(double[] numbers) implements Reading {}

  /** Something in the place of a number. The problem completes "output x ...". */
  record Unusable(String problem) implements Reading {}

  private final Set<String> outputs;
  private final Set<String> foldedOutputs = new HashSet<>();
  private final Map<String, Reading> exact = new HashMap<>();
  private final Map<String, Reading> anyCase = new HashMap<>();

  OutputValues(List<String> outputs) {
    this.outputs = Set.copyOf(outputs);
    outputs.forEach(output -> foldedOutputs.add(fold(output)));
  }

  static Reading of(double number, String text) {
    return Double.isFinite(number) ? new Value(number) : unusable("is not finite", text);
  }

  static Reading unusable(String problem, String text) {
    return new Unusable(problem + ": " + MessageExcerpts.of(text));
  }

  boolean wants(String name) {
    return foldedOutputs.contains(fold(name));
  }

  void put(String name, Reading reading) {
    if (outputs.contains(name)) {
      exact.put(name, reading); // And not under any case: t must not stand in for an output T.
    } else {
      anyCase.put(fold(name), reading);
    }
  }

  Optional<Reading> get(String output) {
    return Optional.ofNullable(exact.getOrDefault(output, anyCase.get(fold(output))));
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
