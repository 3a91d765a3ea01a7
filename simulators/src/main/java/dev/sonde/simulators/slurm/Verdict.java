package dev.sonde.simulators.slurm;

import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.command.Staging;
import dev.sonde.simulators.text.Numbers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * How an attempt ended that did not leave its results.
 *
 * @param detail the reason for a failure, or the exit status
 */
record Verdict(Kind kind, String detail) {
  enum Kind {
    EXITED,
    FAILED,
    TIMED_OUT,
    CANCELLED,
    VANISHED
  }

  static final Verdict CANCELLED = new Verdict(Kind.CANCELLED, "");
  static final Verdict VANISHED = new Verdict(Kind.VANISHED, "");

  static Verdict exited(int status) {
    return new Verdict(Kind.EXITED, Integer.toString(status));
  }

  static Verdict failed(String reason) {
    return new Verdict(Kind.FAILED, reason);
  }

  static Verdict timedOut(Duration timeout) {
    return new Verdict(
        Kind.TIMED_OUT,
        "timed out after running for %s s".formatted(Numbers.format(timeout.toMillis() / 1000.0)));
  }

  static Verdict parse(String text) {
    return Arrays.stream(Kind.values())
        .filter(kind -> text.startsWith(kind.name()))
        .findFirst()
        .map(kind -> new Verdict(kind, text.substring(kind.name().length()).strip()))
        .orElse(VANISHED);
  }

  String text() {
    return kind + " " + detail + "\n";
  }

  /** Whether it is sonde that ends the job. */
  boolean kills() {
    return kind == Kind.CANCELLED || kind == Kind.TIMED_OUT;
  }

  Outcome outcome(Staging staging, Instant finished) throws IOException {
    return switch (kind) {
      case EXITED -> staging.ofExit(Integer.parseInt(detail), finished);
      case FAILED, TIMED_OUT -> staging.failure(detail, finished);
      case CANCELLED -> new Outcome.Cancelled(finished);
      case VANISHED -> new Outcome.Vanished(finished);
    };
  }
}
