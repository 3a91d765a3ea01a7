package dev.sonde.simulators.slurm;

import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.results.ExitStatus;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * How an attempt ended that did not leave its results.
 *
 * @param detail the reason for a failure, or the exit status
 */
record JobFailure(Kind kind, String detail) {
  enum Kind {
    EXITED,
    FAILED,
    TIMED_OUT,
    CANCELLED,
    VANISHED
  }

  static final JobFailure CANCELLED = new JobFailure(Kind.CANCELLED, "");
  static final JobFailure VANISHED = new JobFailure(Kind.VANISHED, "");

  /** The exit status that a shell gives for SIGTERM. */
  static final JobFailure TERMINATED = exited(ExitStatus.SIGNALLED + 15);

  static JobFailure exited(int status) {
    return new JobFailure(Kind.EXITED, Integer.toString(status));
  }

  static JobFailure failed(String reason) {
    return new JobFailure(Kind.FAILED, reason);
  }

  static JobFailure timedOut(Duration timeout) {
    return new JobFailure(
        Kind.TIMED_OUT,
        "timed out after running for %s s"
            .formatted(NumberText.format(timeout.toMillis() / 1000.0)));
  }

  static JobFailure parse(String text) {
    return Arrays.stream(Kind.values())
        .filter(kind -> text.startsWith(kind.name()))
        .findFirst()
        .map(kind -> new JobFailure(kind, text.substring(kind.name().length()).strip()))
        .orElse(VANISHED);
  }

  String text() {
    return kind + " " + detail + "\n";
  }

  /** Whether sonde has to end the job with scancel. */
  boolean needsKill() {
    return kind == Kind.CANCELLED || kind == Kind.TIMED_OUT;
  }

  Outcome outcome(StagedAttempt staged, Instant finished) throws IOException {
    return switch (kind) {
      case EXITED -> staged.ofExit(Integer.parseInt(detail), finished);
      case FAILED, TIMED_OUT -> staged.failure(detail, finished);
      case CANCELLED -> new Outcome.Cancelled(finished);
      case VANISHED -> new Outcome.Vanished(finished);
    };
  }
}
