package dev.sonde.app.terminal;

import dev.sonde.model.emulation.Accuracy;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a study has found, in words. */
public final class Findings {
  /** Below this Q², an emulator is called rough. */
  private static final double ROUGH = 0.9;

  private Findings() {}

  /** A table of each output's accuracy, and any warnings. */
  public static String accuracy(List<String> names, List<SavedSnapshot.Output> outputs) {
    List<List<String>> rows = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    rows.add(List.of("output", "Q²", "RMS error", "inside 95% intervals"));
    for (int j = 0; j < outputs.size(); j++) {
      String name = names.get(j);
      Accuracy accuracy = outputs.get(j).accuracy();
      rows.add(
          List.of(
              name,
              Figures.q2(accuracy.q2()),
              Figures.rounded(accuracy.rmse(), 2),
              Figures.percent(accuracy.coverage())));
      if (outputs.get(j).fittedOn() == 1) {
        warnings.add(name + ": One run says nothing of how it varies, so its error is a guess.");
      } else if (accuracy.count() > 0 && Double.isNaN(accuracy.q2())) {
        warnings.add(name + ": It was the same in every run. Do the inputs reach the simulator?");
      } else if (accuracy.q2() < ROUGH) {
        warnings.add(
            name
                + ": The emulator is still rough. More runs will help, unless the output is noisy.");
      }
      outputs.get(j).warnings().forEach(warning -> warnings.add(name + ": " + warning));
    }
    return "Each run, as the others predict it:\n"
        + Figures.table(rows)
        + warnings.stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }

  public static String counts(List<Run> runs) {
    List<String> parts =
        new ArrayList<>(
            List.of(Figures.count(count(runs, Run.Status.SUCCEEDED), "run") + " succeeded"));
    for (Run.Status status : List.of(Run.Status.FAILED, Run.Status.CANCELLED, Run.Status.RUNNING)) {
      if (count(runs, status) > 0) {
        parts.add(count(runs, status) + " " + status.label());
      }
    }
    long imported = runs.stream().filter(Run::isImported).count();
    return String.join(", ", parts)
        + (imported == 0 ? "" : " (%d from tables)".formatted(imported));
  }

  public static long count(List<Run> runs, Run.Status status) {
    return runs.stream().filter(run -> run.status() == status).count();
  }

  public static String failure(String reason, String errorOutput) {
    return reason
        + (errorOutput.isBlank()
            ? ""
            : "\nThe end of its error output:\n"
                + errorOutput.stripTrailing().indent(4).stripTrailing());
  }

  public static String values(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + Figures.rounded(entry.getValue(), 6))
        .collect(Collectors.joining(", "));
  }
}
