package dev.sonde.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a user asks of whichever sonde runs the study, as files in its folder. They stand until it
 * next starts.
 */
public record Requests(StudyFolder folder) {
  private static final String PAUSE = "pause";
  private static final String CANCEL = "cancel-";

  public void pause(boolean paused) {
    Path file = folder.path().resolve(PAUSE);
    folder.io(() -> paused ? Files.writeString(file, "") : Files.deleteIfExists(file));
  }

  public boolean isPaused() {
    return Files.exists(folder.path().resolve(PAUSE));
  }

  public void cancel(int run) {
    folder.io(() -> Files.writeString(folder.path().resolve(CANCEL + run), ""));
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
    cancelled()
        .forEach(run -> folder.io(() -> Files.deleteIfExists(folder.path().resolve(CANCEL + run))));
    folder.clearStopRequest();
  }
}
