package dev.sonde.simulators.command;

import dev.sonde.simulators.text.Numbers;
import java.time.Duration;

/**
 * Why an attempt is over.
 *
 * @param reason for a time-out, the failure as the user sees it; else empty
 */
record Ending(Cause cause, String reason) {
  enum Cause {
    EXITED,
    TIMED_OUT,
    CANCELLED,
    VANISHED
  }

  static final Ending EXITED = new Ending(Cause.EXITED, "");
  static final Ending CANCELLED = new Ending(Cause.CANCELLED, "");
  static final Ending VANISHED = new Ending(Cause.VANISHED, "");

  static Ending timedOut(Duration timeout) {
    long millis = timeout.toMillis();
    String limit;
    if (millis % 3_600_000 == 0) {
      limit = timeout.toHours() + " h";
    } else if (millis % 60_000 == 0) {
      limit = timeout.toMinutes() + " min";
    } else {
      limit = Numbers.format(millis / 1000.0) + " s";
    }
    return new Ending(Cause.TIMED_OUT, "timed out after " + limit);
  }

  /** Reads what {@link #text} wrote. A text that a power cut has emptied counts as vanished. */
  static Ending parse(String text) {
    for (Cause cause : Cause.values()) {
      if (text.startsWith(cause.name())) {
        return new Ending(cause, text.substring(cause.name().length()).strip());
      }
    }
    return VANISHED;
  }

  String text() {
    return cause.name() + " " + reason + "\n";
  }
}
