package dev.sonde.engine.campaign;

import dev.sonde.store.ControlFiles;
import dev.sonde.store.StudyFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The stop, pause and cancel flags in the study folder at one moment, and whether its disk is full.
 */
record ControlFlags(
    boolean stopRequested, boolean diskFull, boolean paused, List<Integer> cancelled) {
  static ControlFlags at(StudyFolder folder) {
    ControlFiles files = new ControlFiles(folder);
    return new ControlFlags(
        files.isStopWanted(),
        StudyFolder.isFull(folder.path()),
        files.isPaused(),
        files.cancelled());
  }

  boolean allowsLaunches() {
    return !diskFull && !paused;
  }

  /** What the user should hear of the changes since an earlier one. */
  List<String> news(Optional<ControlFlags> earlier, StudyFolder folder) {
    List<String> news = new ArrayList<>();
    if (diskFull != earlier.map(ControlFlags::diskFull).orElse(false)) {
      news.add(
          diskFull
              ? "The disk of %s is full, so no run starts. Nothing is lost; free some space, and the study goes on by itself."
                  .formatted(folder.path())
              : "The disk has room again.");
    }
    if (paused != earlier.map(ControlFlags::paused).orElse(false)) {
      news.add(paused ? "Paused: no run starts, and those that are out go on." : "Resumed.");
    }
    return news;
  }
}
