package dev.sonde.app.status;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.RunText;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.AnswerSummary;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Where a study stands, for a person or a program. It needs no fit. */
public final class StudyStatus {
  private final StoredStudy stored;
  private final boolean inUse;
  private final PendingRuns pending;
  private final Optional<SavedSnapshot> saved;
  private final String state;
  private final List<SavedSnapshot.Output> outputs;
  private final List<SavedSnapshot.Field> fields;
  private final int fittedOn;
  private final double utilisation;
  private final Optional<Answer> answer;
  private final Optional<AnswerSummary> summary;
  private final DataWarnings dataWarnings;

  /** {@code inUse} says whether a sonde process holds the folder's lock. */
  public StudyStatus(StoredStudy stored, boolean inUse) {
    this(
        stored, inUse, PendingRuns.of(stored), DataWarnings.of(stored, RunNames.of(stored.runs())));
  }

  public StudyStatus(
      StoredStudy stored, boolean inUse, PendingRuns pending, DataWarnings dataWarnings) {
    this.pending = pending;
    this.dataWarnings = dataWarnings;
    this.stored = stored;
    state =
        !inUse && !stored.study().isExternal() && stored.state().equals("running")
            ? "interrupted"
            : stored.state();
    this.inUse = inUse;
    saved = stored.saved();
    outputs = saved.map(SavedSnapshot::outputs).orElse(List.of());
    fields = saved.map(SavedSnapshot::fields).orElse(List.of());
    fittedOn = saved.map(SavedSnapshot::fittedOn).orElse(0);
    utilisation = UptimePeriod.utilisation(stored.uptime(), stored.runs()).orElse(Double.NaN);
    answer = StoredAnswers.saved(stored.folder(), stored.study());
    summary = answer.flatMap(found -> AnswerSummaries.of(stored, found));
  }

  public String json() {
    return data().toPrettyString();
  }

  public ObjectNode data() {
    ObjectNode root =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", stored.study().name())
            .put("state", state);
    ObjectNode runs = root.putObject("runs");
    for (Run.Status status : Run.Status.values()) {
      runs.put(status.label(), RunText.count(stored.runs(), status));
    }
    runs.put("imported", stored.runs().stream().filter(Run::isImported).count());
    runs.put("budget", stored.study().budget().runs());
    put(root, "utilisation", utilisation);
    FidelityText.of(stored, saved)
        .ifPresent(
            fidelity ->
                put(
                    root.putObject("cost").put("spent", fidelity.spent()),
                    "budget",
                    stored.study().budget().cost().orElse(Double.NaN)));
    ArrayNode list = root.putArray("outputs");
    List<String> names = stored.study().outputNames();
    List<EmulatorChecks> checks = EmulatorChecks.all(stored, outputs, dataWarnings);
    for (int j = 0; j < names.size(); j++) {
      ObjectNode node = list.addObject().put("name", names.get(j));
      put(node, "q2", j < outputs.size() ? outputs.get(j).accuracy().q2() : Double.NaN);
      if (j < outputs.size()) {
        checks.get(j).structure().ifPresent(found -> node.put("structure", found));
      }
    }
    for (int j = 0; j < stored.study().fields().size(); j++) {
      ObjectNode node = list.addObject().put("name", stored.study().fieldNames().get(j));
      put(node, "q2", j < fields.size() ? fields.get(j).accuracy().q2() : Double.NaN);
      ArrayNode modes = node.putArray("modes");
      for (int k = 0; j < fields.size() && k < fields.get(j).shares().length; k++) {
        put(
            modes.addObject().put("share", fields.get(j).shares()[k]),
            "q2",
            fields.get(j).modes().get(k).accuracy().q2());
      }
    }
    putGoalFields(root);
    StatusOverview overview = new StatusOverview(stored, saved, summary, dataWarnings);
    root.put("goal", stored.study().goalType()).put("headline", overview.headline());
    overview.warnings().forEach(root.putArray("warnings")::add);
    pending.warnings().forEach(root.withArrayProperty("warnings")::add);
    pending.addTo(root);
    boolean live = inUse && state.equals("running");
    root.put("ending", state.equals("done") || state.equals("failed") ? stored.ending() : null)
        .put("live", live)
        .put("paused", live && new ControlFiles(stored.folder()).isPaused())
        .put("stopping", live && new ControlFiles(stored.folder()).isStopWanted())
        .put("slots", overview.slots());
    put(root, "time_left", live ? Math.ceil(overview.timeLeft()) : Double.NaN);
    root.put(
        "last_result",
        stored.runs().stream()
            .filter(Run::isInformative)
            .flatMap(run -> run.finished().stream())
            .max(Instant::compareTo)
            .map(TextFormat::time)
            .orElse(null));
    return root;
  }

  public List<String> warnings() {
    return new StatusOverview(stored, saved, summary, dataWarnings).warnings();
  }

  private void putGoalFields(ObjectNode root) {
    Map<String, Object> values = new TreeMap<>();
    for (StatusField field : GoalPlugins.of(stored.study()).statusFields()) {
      values.put(
          field.key(),
          answer
              .map(found -> AnswerSummaries.answered(stored, found))
              .map(field.value())
              .orElse(field.unanswered()));
    }
    putAll(root, values);
  }

  private static void putAll(ObjectNode node, Map<?, ?> values) {
    values.forEach(
        (name, value) -> {
          String key = name.toString();
          if (value instanceof Double number) {
            put(node, key, number);
          } else if (value instanceof Map<?, ?> nested) {
            putAll(node.putObject(key), nested);
          } else if (value instanceof Boolean flag) {
            node.put(key, flag);
          } else {
            node.put(key, value.toString());
          }
        });
  }

  private static void put(ObjectNode node, String key, double value) {
    if (Double.isFinite(value)) {
      node.put(key, value);
    } else {
      node.putNull(key);
    }
  }

  public String text() {
    List<String> lines = new ArrayList<>();
    String name = stored.study().name();
    lines.add(
        switch (state) {
          case "running" ->
              name
                  + (stored.study().isExternal()
                      ? " takes its runs by ask and tell."
                      : " is running.");
          case "interrupted" -> name + " was interrupted; run it again to go on.";
          case "done" -> "%s is done: %s.".formatted(name, stored.ending());
          default ->
              "%s has failed: %s".formatted(name, stored.ending().replaceFirst("\\.?$", "."));
        });
    int budget = stored.study().budget().runs();
    lines.add(
        pending.counts(stored.runs())
            + (budget == 0 ? "." : "; the budget is %d.".formatted(budget))
            + (Double.isNaN(utilisation)
                ? ""
                : " The slots were %s busy over %s."
                    .formatted(
                        TextFormat.percent(utilisation),
                        TextFormat.duration(UptimePeriod.total(stored.uptime())))));
    repeats().ifPresent(lines::add);
    FidelityText.of(stored, saved).ifPresent(fidelity -> lines.add(fidelity.text()));
    pending.warnings().forEach(warning -> lines.add("Warning: " + warning));
    lastFailure()
        .ifPresent(
            run ->
                lines.add(
                    "The last failure was run %d, in %s: %s"
                        .formatted(
                            run.number(),
                            stored.folder().attemptFolder(run.number(), run.attempts()),
                            RunText.failure(run.reason(), run.errorOutput()))));
    if (!outputs.isEmpty()) {
      lines.add(AccuracyTable.of(EmulatorChecks.all(stored, outputs, dataWarnings), dataWarnings));
    }
    for (int j = 0; j < fields.size(); j++) {
      lines.add(
          FieldFitSummary.of(stored.study().fieldNames().get(j), fields.get(j), Optional.empty()));
    }
    // With no fit, there is no table to put those of the outputs under.
    (outputs.isEmpty() ? dataWarnings.all() : dataWarnings.inputs())
        .forEach(warning -> lines.add("Warning: " + warning));
    if (fittedOn > 0 && fittedOn < RunText.count(stored.runs(), Run.Status.SUCCEEDED)) {
      lines.add(
          "These figures are from the last fit, on %s."
              .formatted(TextFormat.count(fittedOn, "run")));
    }
    summary.map(AnswerSummary::text).ifPresent(lines::add);
    stored.warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  private Optional<String> repeats() {
    List<Map<String, Double>> points =
        stored.runs().stream()
            .filter(run -> run.status() == Run.Status.SUCCEEDED)
            .map(Run::inputs)
            .toList();
    int distinct = new HashSet<>(points).size();
    return distinct == points.size()
        ? Optional.empty()
        : Optional.of(
            "The successful runs are at %s."
                .formatted(TextFormat.count(distinct, "distinct point")));
  }

  private Optional<Run> lastFailure() {
    return stored.runs().stream()
        .filter(run -> run.status() == Run.Status.FAILED && run.attempts() > 0)
        .reduce((earlier, later) -> later);
  }
}
