package dev.sonde.app.views;

import dev.sonde.app.status.PendingRuns;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.store.Run;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Every view of a study at one moment, by its address: what a report holds, and what a page is
 * given when the study ends.
 */
public record ViewBundle(Study study, Map<String, Object> views) {
  /** Sensitivity and maps are costly, so they are drawn for only this many outputs. */
  public static final int MOST_COSTLY_OUTPUTS = 8;

  public static final int MOST_OUTPUTS = 50;

  public static ViewBundle of(StoredStudy stored, boolean inUse) {
    ViewBundle bundle = new ViewBundle(stored.study(), new LinkedHashMap<>());
    try (ComputeThreads threads = new ComputeThreads()) {
      bundle.gather(new StudyReadModel(stored, inUse, threads));
    }
    return bundle;
  }

  public String json() {
    return Json.write(views);
  }

  private void gather(StudyReadModel model) {
    List<Run> runs = model.stored().runs();
    views.put("written", TextFormat.time(Instant.now()));
    PendingRuns pending = PendingRuns.of(model.stored());
    views.put("api/v1/status", model.status(pending).data());
    views.put("views/runs", RunViews.latest(study, runs, pending));
    runs.stream()
        .filter(run -> run.status() == Run.Status.FAILED)
        .forEach(
            run ->
                views.put(
                    "api/v1/runs/" + run.number(), Json.object("printed", run.errorOutput())));
    add(model, "study", "", 0);
    GoalPlugins.of(study).tab().ifPresent(tab -> add(model, tab.id(), "", 0));
    List<String> measures =
        study.space().copula().isIndependent() ? List.of("sobol", "shapley") : List.of("shapley");
    for (int j = 0; j < Math.min(MOST_OUTPUTS, study.outputs().size()); j++) {
      List<String> wanted = new ArrayList<>(List.of("emulator", "slices"));
      if (j < MOST_COSTLY_OUTPUTS) {
        wanted.addAll(measures);
        wanted.addAll(
            study.space().dimension() > 1
                ? List.of("distribution", "surface")
                : List.of("distribution"));
      }
      for (String view : wanted) {
        add(model, view, "output", j);
      }
    }
    for (int j = 0; j < Math.min(MOST_COSTLY_OUTPUTS, study.fields().size()); j++) {
      add(model, "field", "field", j);
      add(model, "field-probability", "field", j);
      for (String measure : measures) {
        add(model, "field-" + measure, "field", j);
      }
    }
  }

  private void add(StudyReadModel model, String view, String key, int index) {
    String address = "views/" + view + (key.isEmpty() ? "" : "?" + key + "=" + index);
    try {
      views.put(address, Views.of(model, view, Map.of(key, "" + index)));
    } catch (NoResultsYetException e) {
      views.put(
          address, Json.object("error", Json.object("type", "NotYet", "message", e.getMessage())));
    }
  }
}
