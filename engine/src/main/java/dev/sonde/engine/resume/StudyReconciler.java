package dev.sonde.engine.resume;

import dev.sonde.config.hocon.StudyText;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.RunFolderRecovery;
import dev.sonde.engine.study.SizeCheck;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.space.Input;
import dev.sonde.store.FailedValues;
import dev.sonde.store.Journal;
import dev.sonde.store.Journal.Fact;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes a study into its folder, new or changed. It refuses, with nothing written, whatever would
 * change the meaning of the runs that are there.
 *
 * @param sameSimulator the user vouches that a changed command or template gives the same results
 */
public record StudyReconciler(Study study, ImportedRuns earlier, boolean sameSimulator) {
  /** Returns what the user should be told. */
  public List<String> into(StudyFolder folder, Journal journal) {
    Optional<Study> before = StoredStudy.study(journal);
    RunFolderRecovery recovery = new RunFolderRecovery(folder, study.space().names());
    RunFolderRecovery.Found found = recovery.find(journal.runs());
    List<Run> stored = Stream.concat(journal.runs().stream(), found.runs().stream()).toList();
    Map<Integer, Map<String, Long>> digests = journal.fieldDigests();
    // Imported runs follow their tables; but with no table named, the journal may be the last copy.
    List<Run> gone = study.tables().isEmpty() ? List.of() : earlier.goneFrom(stored, digests);
    List<Run> answered =
        study.stochastic()
            ? earlier.answeringOnce(stored, digests, study.space())
            : earlier.answering(stored, study.space());
    Set<Integer> dropped =
        Stream.concat(gone.stream(), answered.stream())
            .map(Run::number)
            .collect(Collectors.toSet());
    FailedValues codes = CampaignPlans.failedValues(study);
    List<Run> remaining = stored.stream().filter(run -> !dropped.contains(run.number())).toList();
    List<Run> kept = remaining.stream().map(codes::applyTo).toList();
    List<Run> reclassified =
        remaining.stream().filter(run -> codes.applyTo(run).status() != run.status()).toList();
    SimulatorFiles files = SimulatorFiles.of(study);
    List<String> edited = files.changedSince(journal.fact(Fact.DIGESTS).orElse("{}"));
    boolean simulated =
        kept.stream()
            .anyMatch(
                run ->
                    run.attempts() > 0
                        && (run.status() == Run.Status.SUCCEEDED
                            || (run.status() == Run.Status.RUNNING
                                && before.flatMap(Study::program).isPresent())));

    OutputBackfill backfill = OutputBackfill.of(study, kept, folder, journal);
    List<String> refusals = new ArrayList<>(meaningChanges(kept, before));
    before.flatMap(old -> SeedUse.refusal(old, study, kept)).ifPresent(refusals::add);
    refusals.addAll(backfill.refusals());

    List<String> simulatorChanges =
        simulated && !sameSimulator && before.isPresent()
            ? SimulatorChanges.between(before.orElseThrow(), study, edited)
            : List.of();
    refusals.addAll(simulatorChanges);
    if (!refusals.isEmpty()) {
      throw new BadInputException(
          "The study has changed in a way that would change the meaning of the runs in %s:\n  %s\nUndo that, or start anew with another --dir.%s"
              .formatted(
                  folder.path(),
                  String.join("\n  ", refusals),
                  simulatorChanges.isEmpty()
                      ? ""
                      : " If the simulator still gives the same results, add --same-simulator."));
    }
    List<ImportedRuns.Import> imports = earlier.missingFrom(kept, digests);
    List<Run> added = imports.stream().map(ImportedRuns.Import::run).toList();
    List<Run> all = Stream.concat(kept.stream(), added.stream()).toList();
    CampaignPlans.checkSize(study, Run.givenInputs(all));
    if (study.stochastic()) {
      SizeCheck.checkPoints(CampaignPlans.of(study), all.stream().map(Run::inputs).toList());
    }
    if (!gone.isEmpty() || !reclassified.isEmpty()) {
      folder.discardAnalysis(journal);
    }
    List<String> notes =
        new ArrayList<>(found.unreadable().stream().map(recovery::setAside).toList());
    journal.atomically(
        () -> {
          found.runs().forEach(journal::save);
          if (sameSimulator) {
            journal.remove(Fact.SIMULATOR_EDITS);
          } else if (simulated && !edited.isEmpty()) {
            SimulatorWatch.keepWarning(journal, edited, Run.nextNumber(all));
          }
          gone.forEach(journal::removeImported);
          answered.forEach(journal::removeAwaited);
          imports.forEach(row -> journal.save(row.run(), row.fields()));
          backfill.into(journal);
          // Last, since imported rows and outputs that were read just now may hold codes too.
          applyCodes(codes, journal);
          CellLayouts.save(study, earlier, journal);
          journal.save(Fact.STUDY, study.text().json());
          journal.save(Fact.STUDY_FOLDER, study.text().folder().toString());
          journal.save(Fact.OBSERVATIONS, study.measurements().json());
          journal.save(Fact.DIGESTS, files.json());
        });

    if (!found.runs().isEmpty()) {
      notes.add(folder.recoveryNotice(found.runs().stream().map(Run::number).toList()));
    }
    if (!kept.isEmpty() && before.isEmpty()) {
      notes.add(
          "Warning: the journal has been rebuilt from the runs' folders, which do not say what simulator made them; they are taken to be this study's.");
    } else if (!kept.isEmpty()) {
      for (StudyText.Change change : study.text().changesSince(before.orElseThrow().text())) {
        notes.add("Changed: " + change + ".");
      }
      if (!before.orElseThrow().measurements().json().equals(study.measurements().json())) {
        notes.add("Changed: the observations. The runs are kept, and the answer is drawn again.");
      }
    }
    if (!stored.isEmpty() && gone.size() + added.size() > 0) {
      notes.add(
          "The tables have changed: %s dropped, %s taken up."
              .formatted(
                  TextFormat.count(gone.size(), "old row"),
                  TextFormat.count(added.size(), "new row")));
    }
    notes.addAll(reclassificationNotes(reclassified));
    if (!backfill.runs().isEmpty()) {
      notes.add(
          "The new outputs were read from the folders of %s."
              .formatted(TextFormat.count(backfill.runs().size(), "run")));
    }
    if (study.tables().isEmpty() && kept.stream().anyMatch(Run::isImported)) {
      notes.add("The study names no table now; the runs that were imported earlier are kept.");
    }
    if (simulated && !edited.isEmpty()) {
      notes.add(
          "Warning: %s changed since the last start. The runs so far are kept; if its results have changed too, start anew with another --dir."
              .formatted(String.join(", ", edited)));
    }
    recovery.mismatches(kept).ifPresent(notes::add);
    notes.addAll(outsideRanges(kept, added));
    return notes;
  }

  private static void applyCodes(FailedValues codes, Journal journal) {
    for (Run run : journal.runs()) {
      Run classified = codes.applyTo(run);
      if (!classified.equals(run)) {
        journal.save(classified);
      }
    }
  }

  /** The runs have the status that they had before. */
  private static List<String> reclassificationNotes(List<Run> runs) {
    long failed = runs.stream().filter(run -> run.status() == Run.Status.SUCCEEDED).count();
    List<String> notes = new ArrayList<>();
    if (failed > 0) {
      notes.add(
          "Now counted as failed, for their failed-values: %s. Their values are kept."
              .formatted(TextFormat.count(failed, "run")));
    }
    if (failed < runs.size()) {
      notes.add(
          "No longer counted as failed, since their values are not among the failed-values: %s."
              .formatted(TextFormat.count(runs.size() - failed, "run")));
    }
    return notes;
  }

  private List<String> meaningChanges(List<Run> runs, Optional<Study> before) {
    List<String> changes = new ArrayList<>();
    if (runs.isEmpty()) {
      return changes;
    }
    Set<String> had = runs.get(0).inputs().keySet();
    had.stream()
        .filter(name -> !study.space().names().contains(name))
        .forEach(name -> changes.add("inputs.%s is gone, but the runs varied it.".formatted(name)));
    for (Input input : study.space().inputs()) {
      Optional<String> lostLevel = LevelChanges.refusal(input, before.map(Study::space), runs);
      if (!had.contains(input.name())) {
        changes.add("inputs.%s is new, and the runs have no value for it.".formatted(input.name()));
      } else if (lostLevel.isPresent()) {
        changes.add(lostLevel.get());
      } else {
        runs.stream()
            .filter(run -> !input.admits(run.inputs().getOrDefault(input.name(), Double.NaN)))
            .findFirst()
            .ifPresent(
                run ->
                    changes.add(
                        "inputs.%s.scale is log, but run %d has the value %s."
                            .formatted(
                                input.name(), run.number(), run.inputs().get(input.name()))));
      }
    }
    return changes;
  }

  private List<String> outsideRanges(List<Run> kept, List<Run> added) {
    List<String> notes = new ArrayList<>();
    for (Input input : study.space().inputs()) {
      long outside =
          Stream.concat(kept.stream(), added.stream())
              .filter(
                  run -> !input.contains(run.inputs().getOrDefault(input.name(), input.lower())))
              .count();
      if (outside > 0) {
        notes.add(
            "The range of %s leaves out %s; the emulators still learn from them."
                .formatted(input.name(), TextFormat.count(outside, "run")));
      }
    }
    return notes;
  }
}
