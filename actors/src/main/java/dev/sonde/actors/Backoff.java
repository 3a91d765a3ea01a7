package dev.sonde.actors;

import java.time.Duration;

/** The pauses before something that keeps failing is tried again. Owned by one actor. */
final class Backoff {
  private static final Duration FIRST = Duration.ofMillis(500);
  private static final Duration LONGEST = Duration.ofMinutes(5);

  private int failures;

  Duration next() {
    Duration pause = FIRST.multipliedBy(1L << Math.min(failures++, 20));
    return pause.compareTo(LONGEST) < 0 ? pause : LONGEST;
  }

  int failures() {
    return failures;
  }

  void reset() {
    failures = 0;
  }
}
