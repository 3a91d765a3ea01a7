package dev.sonde.app.views;

import dev.sonde.app.status.PendingRuns;
import dev.sonde.config.text.TextFormat;
import dev.sonde.store.Run;
import java.util.List;
import java.util.Map;

/** Runs as the API gives them. */
public final class RunViews {
  private RunViews() {}

  public static Map<String, Object> all(List<Run> runs, PendingRuns pending) {
    return Json.object("runs", runs.stream().map(run -> of(run, pending)).toList());
  }

  static Map<String, Object> of(Run run, PendingRuns pending) {
    return Json.object(
        "run",
        run.number(),
        "status",
        run.status().label(),
        "pending",
        pending.reason(run).orElse(null),
        "inputs",
        run.inputs(),
        "outputs",
        run.outputs(),
        "criterion",
        run.criterion(),
        "attempts",
        run.attempts(),
        "started",
        run.started().map(TextFormat::time).orElse(null),
        "finished",
        run.finished().map(TextFormat::time).orElse(null),
        "worker",
        run.worker(),
        "reason",
        run.reason());
  }

  /** One run, with the end of its error output if it failed. */
  public static Map<String, Object> inFull(Run run, PendingRuns pending) {
    Map<String, Object> all = of(run, pending);
    all.put("printed", run.errorOutput());
    return all;
  }
}
