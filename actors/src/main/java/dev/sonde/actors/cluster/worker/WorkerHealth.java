package dev.sonde.actors.cluster.worker;

import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Knows whether the worker's machine is fit to take runs, so that a broken one does not use up the
 * study's retries. Any thread may call it.
 */
final class WorkerHealth {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerHealth.class);

  /** After a fault of its own, the worker takes no runs for this long. */
  private static final Duration COOL_DOWN = Duration.ofMinutes(1);

  private final Path folder;
  private final Consumer<String> notices;
  private final Runnable onFault;
  private volatile String fault = "";
  private volatile Instant faultAt = Instant.MIN;

  WorkerHealth(Path folder, Consumer<String> notices, Runnable onFault) {
    this.folder = folder;
    this.notices = notices;
    this.onFault = onFault;
  }

  /** Why the worker takes no runs just now; empty if it takes them. */
  Optional<String> obstacle() {
    if (Instant.now().isBefore(faultAt.plus(COOL_DOWN))) {
      return Optional.of(fault);
    }
    return isDiskFull() ? Optional.of("its disk is full.") : Optional.empty();
  }

  boolean isDiskFull() {
    return StudyFolder.isFull(folder);
  }

  /** Records a fault of the worker's own, as opposed to a failure of the simulator. */
  void recordFault(String what, Throwable cause) {
    LOG.warn(what, cause);
    String sentence = "%s (%s).".formatted(what, cause.getMessage());
    if (!sentence.equals(fault)) {
      notices.accept("Warning: " + sentence);
    }
    fault = sentence;
    faultAt = Instant.now();
    onFault.run();
  }
}
