package dev.sonde.simulators.process;

import dev.sonde.simulators.clock.AwakeClock;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * How long an attempt has run, leaving out suspends. Its start is kept in the attempt's folder, on
 * the machine's monotonic clock and moved on by each suspend, so a sonde that adopts it counts
 * alike.
 */
final class AttemptTimer {
  private final AwakeClock clock = AwakeClock.system();
  private final AttemptStateFiles files;
  private final long start;
  private long suspendedWhenSaved = -1;

  private AttemptTimer(AttemptStateFiles files, Duration elapsed) {
    this.files = files;
    start = clock.nanos() - elapsed.toNanos();
  }

  static AttemptTimer startingNow(AttemptStateFiles files) {
    return new AttemptTimer(files, Duration.ZERO);
  }

  /**
   * Another host's monotonic clock means nothing here, so only the time of day counts for its
   * attempts.
   */
  static AttemptTimer adopted(AttemptStateFiles files, Instant started, boolean onThisHost)
      throws IOException {
    Duration byTimeOfDay = Duration.between(started, Instant.now());
    Optional<Duration> awake =
        files
            .monotonicStart()
            .filter(any -> onThisHost)
            .map(nanos -> Duration.ofNanos(System.nanoTime() - nanos));
    return new AttemptTimer(
        files,
        awake
            .filter(time -> !time.isNegative() && time.compareTo(byTimeOfDay) < 0)
            .orElse(byTimeOfDay));
  }

  boolean hasRun(Duration limit) {
    return clock.nanos() - start >= limit.toNanos();
  }

  /** Writes only at first, and after a suspend. */
  synchronized void save() {
    long suspended = clock.suspendedNanos();
    if (suspended != suspendedWhenSaved && files.saveMonotonicStart(start + suspended)) {
      suspendedWhenSaved = suspended;
    }
  }
}
