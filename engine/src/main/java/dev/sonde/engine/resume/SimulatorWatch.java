package dev.sonde.engine.resume;

import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Notices when the simulator's files are edited during a campaign, and keeps a warning in the
 * journal that names the first run affected. It reads the disk, so it is for the journal's thread.
 */
public final class SimulatorWatch {
  /** A file that keeps changing is more likely one that the runs write to. */
  private static final int MOST_WARNINGS_EACH = 3;

  /** The files are looked at for at most a twentieth of the time. */
  private static final int SPACING = 20;

  private final Optional<Study> study;
  private final Journal journal;
  private final Consumer<String> notices;
  private final Map<String, Integer> warnings = new HashMap<>();
  private Optional<SimulatorFiles> stamps;
  private Optional<SimulatorFiles> digests;
  private long due = System.nanoTime();

  /** The first run that was launched since the files were last looked at. */
  private OptionalInt firstUnchecked = OptionalInt.empty();

  public SimulatorWatch(Journal journal, Consumer<String> notices) {
    this.journal = journal;
    this.notices = notices;
    study = StoredStudy.study(journal);
    stamps = study.map(SimulatorFiles::stamps);
    digests = study.map(SimulatorFiles::of);
  }

  /**
   * Workers have the files as they were when the campaign began, so their runs are not affected.
   */
  public void beforeLaunch(Run run) {
    if (!run.isRemote() && !check(run.number()) && firstUnchecked.isEmpty()) {
      firstUnchecked = OptionalInt.of(run.number());
    }
  }

  /** Returns whether it was time to look. {@code nextRun} is the next that will start. */
  public boolean check(int nextRun) {
    long began = System.nanoTime();
    if (study.isEmpty() || began - due < 0) {
      return false;
    }
    Optional<SimulatorFiles> now = study.map(SimulatorFiles::stamps);
    // Under a millisecond is no burden, and then every launch is checked.
    due =
        began + SPACING * Math.max(0, System.nanoTime() - began - TimeUnit.MILLISECONDS.toNanos(1));
    if (!now.equals(stamps)) {
      compare(SimulatorFiles.of(study.get()), firstUnchecked.orElse(nextRun));
      stamps = now;
    }
    firstUnchecked = OptionalInt.empty();
    return true;
  }

  private void compare(SimulatorFiles now, int firstRun) {
    List<String> edited =
        now.changedSince(digests.orElseThrow().json()).stream()
            .filter(label -> warnings.merge(label, 1, Integer::sum) <= MOST_WARNINGS_EACH)
            .toList();
    if (!edited.isEmpty()) {
      journal.atomically(
          () -> {
            journal.save(
                Journal.Fact.DIGESTS,
                now.withTemplatesOf(journal.fact(Journal.Fact.DIGESTS).orElse("{}")).json());
            keepWarning(journal, edited, firstRun);
          });
      notices.accept("Warning: " + warning(edited, firstRun));
    }
    digests = Optional.of(now.orElse(digests.get()));
  }

  static void keepWarning(Journal journal, List<String> edited, int firstRun) {
    journal.save(
        Journal.Fact.SIMULATOR_EDITS,
        journal.fact(Journal.Fact.SIMULATOR_EDITS).orElse("")
            + warning(edited, firstRun).replace('\n', ' ')
            + "\n");
  }

  private static String warning(List<String> edited, int firstRun) {
    return "%s changed during the study. Run %d is the first to start with the change, and any that were out may have seen it too. If the results are the same, say so with --same-simulator at the next start; if not, start anew with another --dir."
        .formatted(String.join(", ", edited), firstRun);
  }
}
