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
      Trust.doubts(outputs.get(j).fittedOn(), accuracy)
          .forEach(doubt -> warnings.add(name + ": " + doubt));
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
            : "\nThe last that it printed:\n"
                + errorOutput.stripTrailing().indent(4).stripTrailing());
  }

  public static String values(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + Figures.rounded(entry.getValue(), 6))
        .collect(Collectors.joining(", "));
  }
}
