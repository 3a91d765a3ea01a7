package dev.sonde.engine.study;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.Journal;
import dev.sonde.store.Journal.Fact;
import dev.sonde.store.Run;
import dev.sonde.store.RunCache;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.UptimePeriod;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A study folder as it stands at one moment. Reading it takes no lock and changes nothing.
 *
 * @param state as the journal has it: running, done or failed
 * @param warnings about the runs themselves, such as that the simulator was edited between them
 */
public record StoredStudy(
    StudyFolder folder,
    Study study,
    List<Run> runs,
    List<UptimePeriod> uptime,
    String state,
    String ending,
    List<String> warnings) {
  public static StoredStudy read(Path path) {
    return read(path, new RunCache());
  }

  /** For a reader that comes back often. */
  public static StoredStudy read(Path path, RunCache cache) {
    StudyFolder folder = StudyFolder.existing(path);
    try (Journal journal = folder.readJournal()) {
      return read(folder, journal, cache);
    }
  }

  public static StoredStudy read(StudyFolder folder, Journal journal) {
    return read(folder, journal, new RunCache());
  }

  private static StoredStudy read(StudyFolder folder, Journal journal, RunCache cache) {
    Study study =
        study(journal)
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder.path()
                            + " holds no study yet; start one with `sonde run` or `sonde fit`."));
    // Before the runs, or a study that ends meanwhile would seem to have left some running.
    String state = journal.fact(Fact.STATE).orElse("running");
    return new StoredStudy(
        folder,
        study,
        journal.runs(cache),
        journal.uptime(),
        state,
        journal.fact(Fact.ENDING).orElse(""),
        journal.fact(Fact.SIMULATOR_EDITS).orElse("").lines().toList());
  }

  public static Optional<Study> study(Journal journal) {
    return journal
        .fact(Fact.STUDY)
        .map(
            json ->
                StudyFile.stored(
                    json,
                    Path.of(journal.fact(Fact.STUDY_FOLDER).orElse(".")),
                    journal.fact(Fact.OBSERVATIONS)));
  }

  public Optional<SavedSnapshot> saved() {
    return SavedSnapshot.read(folder, study.emulatorKey());
  }

  /**
   * Emulators of all the runs: with the saved hyper-parameters, or fitted now if those have missed
   * a fifth of the runs.
   */
  public Snapshot snapshot() {
    try (ComputeThreads threads = new ComputeThreads()) {
      return analysis(false, threads);
    }
  }

  /** With the saved hyper-parameters, however old; empty before there are any. */
  public Optional<Snapshot> lastFit(Parallel parallel) {
    return saved()
        .map(
            fits ->
                Analysis.restore(CampaignPlans.of(study), results(), Optional.of(fits), parallel)
                    .snapshot())
        .filter(snapshot -> !snapshot.isEmpty());
  }

  /** With hyper-parameters that have seen every run. */
  Snapshot refitted(ComputeThreads threads) {
    return analysis(true, threads);
  }

  /** The runs that count against the budget. */
  public int made() {
    return (int) runs.stream().filter(run -> !run.isGiven()).count();
  }

  private Snapshot analysis(boolean fresh, ComputeThreads threads) {
    RunResults results = results();
    if (results.successes().isEmpty()) {
      throw new BadInputException(
          "No run in %s has succeeded, so there is no emulator; see `sonde status`."
              .formatted(folder.path()));
    }
    Optional<SavedSnapshot> saved =
        saved().filter(found -> found.fittedOn() >= 0.8 * results.successes().size());
    Analysis analysis = Analysis.restore(CampaignPlans.of(study), results, saved, threads);
    return (saved.isPresent() && !fresh ? analysis : analysis.refitted(threads)).snapshot();
  }

  RunResults results() {
    try (Journal journal = folder.readJournal()) {
      return CampaignPlans.of(study).schema().results(runs, journal);
    }
  }
}
