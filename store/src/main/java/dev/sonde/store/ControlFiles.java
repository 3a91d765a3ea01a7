package dev.sonde.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a user asks of whichever sonde runs the study, on any machine that sees its folder, as files
 * there. They stand until it next starts.
 */
public record ControlFiles(StudyFolder folder) {
  private static final String STOP = "stop";
  private static final String PAUSE = "pause";
  private static final String CANCEL = "cancel-";

  public void stop(boolean wanted) {
    set(STOP, wanted);
  }

  public boolean isStopWanted() {
    return Files.exists(file(STOP));
  }

  public void pause(boolean paused) {
    set(PAUSE, paused);
  }

  public boolean isPaused() {
    return Files.exists(file(PAUSE));
  }

  public void cancel(int run) {
    set(CANCEL + run, true);
  }

  public List<Integer> cancelled() {
    return folder.io(
        () -> {
          try (Stream<Path> files = Files.list(folder.path())) {
            return files
                .map(file -> String.valueOf(file.getFileName()))
                .filter(name -> name.matches(CANCEL + "\\d{1,9}"))
                .map(name -> Integer.valueOf(name.substring(CANCEL.length())))
                .toList();
          }
        });
  }

  public void clear() {
    pause(false);
    cancelled().forEach(run -> set(CANCEL + run, false));
    stop(false);
  }

  private void set(String name, boolean wanted) {
    folder.io(() -> wanted ? Files.writeString(file(name), "") : Files.deleteIfExists(file(name)));
  }

  private Path file(String name) {
    return folder.path().resolve(name);
  }
}
