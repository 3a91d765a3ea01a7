package dev.sonde.app.views;

import dev.sonde.app.status.PendingRuns;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.requests.Reply;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.store.Run;
import java.util.List;
import java.util.Map;

/** Runs as the API gives them. */
public final class RunViews {
  /** More than these would only slow a page down. */
  private static final int MOST_SHOWN = 5_000;

  private RunViews() {}

  /** The latest runs, and how many {@code earlier} ones are left out. */
  public static Map<String, Object> latest(Study study, List<Run> runs, PendingRuns pending) {
    int earlier = Math.max(0, runs.size() - MOST_SHOWN);
    Map<String, Object> view = all(study, runs.subList(earlier, runs.size()), pending);
    view.put("earlier", earlier);
    return view;
  }

  public static Map<String, Object> all(Study study, List<Run> runs, PendingRuns pending) {
    return Json.object("runs", runs.stream().map(run -> of(study, run, pending)).toList());
  }

  static Map<String, Object> of(Study study, Run run, PendingRuns pending) {
    Map<String, Object> view =
        Json.object(
            "run",
            run.number(),
            "status",
            run.status().label(),
            "pending",
            pending.reason(run).orElse(null),
            "inputs",
            study.space().shown(run.inputs()),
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
    return run.isGiven() ? view : withSeed(study, run.number(), view);
  }

  /** A run that has just been asked for. */
  public static Map<String, Object> asked(Study study, Reply.AskedRun run) {
    return withSeed(
        study,
        run.number(),
        Json.object("run", run.number(), "inputs", study.space().shown(run.inputs())));
  }

  private static Map<String, Object> withSeed(Study study, int run, Map<String, Object> view) {
    if (study.listsSeeds()) {
      view.put(Placeholders.SEED, study.runSeed(run));
    }
    return view;
  }

  /** One run, with the end of its error output if it failed. */
  public static Map<String, Object> inFull(Study study, Run run, PendingRuns pending) {
    Map<String, Object> all = of(study, run, pending);
    all.put("printed", run.errorOutput());
    return all;
  }
}
