package dev.sonde.engine.recording;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.UptimePeriod;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Writes runs to the journal, and keeps the results that the journal holds. Its calls read the disk
 * and scan fields, so a campaign makes them on the journal's thread, one at a time.
 */
public final class RunRecorder {
  private final CampaignPlan plan;
  private final Journal journal;
  private final RetryPolicy retries;
  private FieldValidator validator;
  private AnalysisStore store;
  private RunResults results;

  /** The numbers of the runs among those. */
  private final Set<Integer> withResult = new HashSet<>();

  /**
   * Reads the results. Their fields are validated again, since the study may have changed what they
   * should be, so this may change a run's status in the journal.
   */
  public RunRecorder(
      CampaignPlan plan, StudyFolder folder, Journal journal, Consumer<String> notices) {
    this.plan = plan;
    this.journal = journal;
    retries = new RetryPolicy(plan.retries(), plan.schema().failedValues(), folder, notices);
    validator = new FieldValidator(plan.schema().fields());
    store = new AnalysisStore(plan, folder, journal);
    Map<Integer, RunWithFields> stored = new TreeMap<>();
    for (Run run : journal.runs()) {
      Map<String, double[]> fields = new HashMap<>();
      for (FieldSettings field : plan.schema().fields()) {
        journal
            .field(run.number(), field.name())
            .ifPresent(values -> fields.put(field.name(), values));
      }
      validator.add(run, fields);
      stored.put(run.number(), new RunWithFields(run, fields));
    }
    List<Run> changed = validator.revalidate();
    if (!changed.isEmpty()) {
      store = store.discard();
      journal.atomically(() -> changed.forEach(journal::save));
      changed.forEach(run -> replace(stored, run));
    }
    results = new RunResults(resultsOf(stored.values()));
    results.all().forEach(result -> withResult.add(result.run()));
  }

  public RunResults results() {
    return results;
  }

  public AnalysisStore store() {
    return store;
  }

  /** Journals a run that has been given a slot, before it starts. */
  public Run recordLaunch(Run run, UptimePeriod uptime) {
    journal.atomically(
        () -> {
          journal.save(run);
          journal.save(uptime);
        });
    return run;
  }

  /** Journals the run as ended, or as queued for another attempt. */
  public Recorded recordOutcome(Run run, Outcome outcome, boolean stopped, UptimePeriod uptime) {
    Run next = retries.after(run, outcome, stopped);
    Map<String, double[]> fields =
        outcome instanceof Outcome.Succeeded success && next.status() != Run.Status.RUNNING
            ? success.fields()
            : Map.of();
    return record(List.of(new RunWithFields(next, fields)), () -> journal.save(uptime));
  }

  /** Journals the runs and makes the further writes, all or none. */
  public Recorded record(List<RunWithFields> entries, Runnable further) {
    Map<Integer, RunWithFields> written = new LinkedHashMap<>();
    entries.forEach(entry -> written.put(entry.run().number(), entry));
    FieldValidator next = validator;
    if (entries.stream().anyMatch(entry -> !entry.fields().isEmpty())) {
      next = validator.copy(); // The write may fail.
      for (RunWithFields entry : entries) {
        next.add(entry.run(), entry.fields());
      }
      next.revalidate().forEach(run -> replace(written, run));
    }
    boolean revises =
        written.size() > entries.size() || written.keySet().stream().anyMatch(withResult::contains);
    if (revises) {
      store = store.discard();
    }
    // Read within the transaction, so that nothing can fail once it is committed.
    List<RunResults.Result> revised = new ArrayList<>();
    journal.atomically(
        () -> {
          written.values().forEach(entry -> journal.save(entry.run(), entry.fields()));
          further.run();
          if (revises) {
            revised.addAll(plan.schema().results(journal.runs(), journal).all());
          }
        });
    validator = next;
    List<RunResults.Result> fresh = revises ? revised : resultsOf(written.values());
    results = revises ? results.replacedBy(fresh) : results.with(fresh);
    if (revises) {
      withResult.clear();
    }
    fresh.forEach(result -> withResult.add(result.run()));
    return new Recorded(
        written.values().stream().map(RunWithFields::run).toList(),
        results,
        revises ? Optional.of(store) : Optional.empty());
  }

  private static void replace(Map<Integer, RunWithFields> entries, Run run) {
    entries.merge(
        run.number(),
        new RunWithFields(run),
        (old, unused) -> new RunWithFields(run, old.fields()));
  }

  private List<RunResults.Result> resultsOf(Collection<RunWithFields> entries) {
    return entries.stream()
        .filter(entry -> entry.run().isInformative())
        .map(
            entry ->
                plan.schema()
                    .result(entry.run(), name -> Objects.requireNonNull(entry.fields().get(name))))
        .toList();
  }
}
