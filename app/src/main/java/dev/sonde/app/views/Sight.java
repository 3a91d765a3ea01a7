package dev.sonde.app.views;

import dev.sonde.app.study.Answers;
import dev.sonde.app.study.Status;
import dev.sonde.app.study.StoredStudy;
import dev.sonde.config.Study;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A study folder at one moment, with the emulators and the answer that views are drawn from, each
 * made when it is first needed.
 */
public final class Sight {
  private final StoredStudy stored;
  private final boolean inUse;
  private final Parallel parallel;
  private @Nullable Snapshot snapshot;
  private @Nullable Answer answer;

  /** While the folder is {@code inUse}, nothing is fitted here: its sonde does that. */
  public Sight(StoredStudy stored, boolean inUse, Parallel parallel) {
    this.stored = stored;
    this.inUse = inUse;
    this.parallel = parallel;
  }

  /**
   * As it is now. It is in use if it is before or after the reading, or a study that ends or starts
   * meanwhile would look interrupted.
   */
  public static Sight of(StudyFolder folder, Parallel parallel) {
    boolean before = folder.isInUse();
    return new Sight(StoredStudy.read(folder.path()), before || folder.isInUse(), parallel);
  }

  public StoredStudy stored() {
    return stored;
  }

  public Study study() {
    return stored.study();
  }

  public Status status() {
    return new Status(stored, inUse);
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
              .orElseThrow(() -> new NotYet("emulator"));
    }
    return snapshot;
  }

  public synchronized Answer answer() {
    if (answer == null) {
      answer =
          Answers.saved(stored.folder(), study())
              .or(
                  () ->
                      Optional.of(stored)
                          .filter(any -> !inUse && hasResults())
                          .map(any -> Answers.current(stored, notice -> {})))
              .orElseThrow(() -> new NotYet("answer"));
    }
    return answer;
  }

  private boolean hasResults() {
    return stored.runs().stream().anyMatch(run -> run.status() == Run.Status.SUCCEEDED);
  }
}
