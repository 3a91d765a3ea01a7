package dev.sonde.simulators.process;

import dev.sonde.simulators.text.NumberText;
import java.time.Duration;

/**
 * Why an attempt is over.
 *
 * @param reason for a time-out, the failure as the user sees it; else empty
 */
record AttemptEnding(Cause cause, String reason) {
  enum Cause {
    EXITED,
    TIMED_OUT,
    CANCELLED,
    VANISHED
  }

  static final AttemptEnding EXITED = new AttemptEnding(Cause.EXITED, "");
  static final AttemptEnding CANCELLED = new AttemptEnding(Cause.CANCELLED, "");
  static final AttemptEnding VANISHED = new AttemptEnding(Cause.VANISHED, "");

  static AttemptEnding timedOut(Duration timeout) {
    long millis = timeout.toMillis();
    String limit;
    if (millis % 3_600_000 == 0) {
      limit = timeout.toHours() + " h";
    } else if (millis % 60_000 == 0) {
      limit = timeout.toMinutes() + " min";
    } else {
      limit = NumberText.format(millis / 1000.0) + " s";
    }
    return new AttemptEnding(Cause.TIMED_OUT, "timed out after " + limit);
  }

  /** Reads what {@link #text} wrote. A text that a power cut has emptied counts as vanished. */
  static AttemptEnding parse(String text) {
    for (Cause cause : Cause.values()) {
      if (text.startsWith(cause.name())) {
        return new AttemptEnding(cause, text.substring(cause.name().length()).strip());
      }
    }
    return VANISHED;
  }

  String text() {
    return cause.name() + " " + reason + "\n";
  }
}
