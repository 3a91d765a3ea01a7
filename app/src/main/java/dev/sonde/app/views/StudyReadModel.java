package dev.sonde.app.views;

import dev.sonde.app.status.DataWarnings;
import dev.sonde.app.status.FailureWarnings;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.status.PendingRuns;
import dev.sonde.app.status.RunNames;
import dev.sonde.app.status.StudyStatus;
import dev.sonde.config.study.RangeNotes;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.store.Run;
import dev.sonde.store.RunCache;
import dev.sonde.store.StudyFolder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study folder at one moment, with the emulators and the answer that views are drawn from, each
 * made when it is first needed.
 */
public final class StudyReadModel {
  private final StoredStudy stored;
  private final boolean inUse;
  private final Parallel parallel;
  private @Nullable Snapshot snapshot;
  private @Nullable Answer answer;
  private final Object checksLock = new Object();
  private @Nullable InputWarnings inputWarnings;
  private @Nullable DataWarnings dataWarnings;

  /** While the folder is {@code inUse}, nothing is fitted here: the running sonde does that. */
  public StudyReadModel(StoredStudy stored, boolean inUse, Parallel parallel) {
    this.stored = stored;
    this.inUse = inUse;
    this.parallel = parallel;
  }

  /**
   * Reads the folder. It counts as in use if it is locked before or after the reading, or else a
   * study that ends or starts meanwhile would look interrupted.
   */
  public static StudyReadModel of(StudyFolder folder, Parallel parallel) {
    return of(folder, new RunCache(), parallel);
  }

  public static StudyReadModel of(StudyFolder folder, RunCache cache, Parallel parallel) {
    boolean before = folder.isInUse();
    return new StudyReadModel(
        StoredStudy.read(folder.path(), cache), before || folder.isInUse(), parallel);
  }

  public StoredStudy stored() {
    return stored;
  }

  public Study study() {
    return stored.study();
  }

  public StudyStatus status() {
    return status(PendingRuns.of(stored));
  }

  public StudyStatus status(PendingRuns pending) {
    return new StudyStatus(stored, inUse, pending, dataWarnings());
  }

  /** It has a lock of its own, so that a status never waits for a fit. */
  private DataWarnings dataWarnings() {
    synchronized (checksLock) {
      if (dataWarnings == null) {
        dataWarnings = DataWarnings.of(stored, RunNames.of(stored.runs()), unexplainedTies());
      }
      return dataWarnings;
    }
  }

  public InputWarnings inputWarnings() {
    synchronized (checksLock) {
      if (inputWarnings == null) {
        inputWarnings = InputWarnings.of(stored);
      }
      return inputWarnings;
    }
  }

  InputWarnings unexplainedTies() {
    return inputWarnings().unexplainedBy(study().space());
  }

  /** About any figure that is taken over the inputs' distributions, of which this share fails. */
  List<String> distributionWarnings(double failing) {
    return Stream.of(
            FailureWarnings.ofDistributions(failing),
            unexplainedTies().ofDistributions(),
            RangeNotes.warnings(study().space()))
        .flatMap(List::stream)
        .toList();
  }

  Parallel parallel() {
    return parallel;
  }

  Seed seed(String purpose) {
    return new Seed(study().seed()).branch(purpose);
  }

  public synchronized Snapshot snapshot() {
    if (snapshot == null) {
      snapshot =
          (inUse
                  ? stored.lastFit(parallel)
                  : Optional.of(stored).filter(any -> hasResults()).map(StoredStudy::snapshot))
              .orElseThrow(() -> new NoResultsYetException("emulator"));
    }
    return snapshot;
  }

  public synchronized Answer answer() {
    if (answer == null) {
      answer =
          StoredAnswers.saved(stored.folder(), study())
              .or(
                  () ->
                      Optional.of(stored)
                          .filter(any -> !inUse && hasResults())
                          .map(any -> StoredAnswers.current(stored, notice -> {})))
              .orElseThrow(() -> new NoResultsYetException("answer"));
    }
    return answer;
  }

  private boolean hasResults() {
    return stored.runs().stream().anyMatch(run -> run.status() == Run.Status.SUCCEEDED);
  }
}
