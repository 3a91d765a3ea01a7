package dev.sonde.engine;

import dev.sonde.config.text.TextFormat;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.List;

/** Runs and their counts, in words. */
public final class RunText {
  private RunText() {}

  public static String counts(List<Run> runs) {
    List<String> parts =
        new ArrayList<>(
            List.of(TextFormat.count(count(runs, Run.Status.SUCCEEDED), "run") + " succeeded"));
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
}
