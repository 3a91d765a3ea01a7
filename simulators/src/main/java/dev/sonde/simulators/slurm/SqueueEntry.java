package dev.sonde.simulators.slurm;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One line of squeue.
 *
 * @param used the running time, without queueing or suspension, and since the last requeue
 */
record SqueueEntry(String id, String name, String state, Duration used, String reason) {
  static final String FORMAT = "%i|%j|%T|%M|%r";

  private static final Pattern LINE =
      Pattern.compile("\\s*(\\d+)\\|([^|]*)\\|([A-Z_]+)\\|([^|]*)\\|(.*)");
  private static final Pattern TIME =
      Pattern.compile("(?:(\\d{1,6})-)?(?:(\\d{1,2}):)?(\\d{1,2}):(\\d\\d)");
  private static final Set<String> FAILURES =
      Set.of("FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "DEADLINE");
  private static final Set<String> WAITING =
      Set.of("PENDING", "REQUEUED", "REQUEUE_FED", "REQUEUE_HOLD", "SPECIAL_EXIT", "RESV_DEL_HOLD");
  private static final Set<String> NODE_LOSS_OR_PREEMPTION =
      Set.of("NODE_FAIL", "BOOT_FAIL", "PREEMPTED");

  /** Empty for a banner, or the heading of a cluster. */
  static Optional<SqueueEntry> parse(String line) {
    Matcher match = LINE.matcher(line);
    return match.matches()
        ? Optional.of(
            new SqueueEntry(
                match.group(1),
                match.group(2),
                match.group(3),
                time(match.group(4)),
                match.group(5).strip()))
        : Optional.empty();
  }

  /** A state that is not known here counts as one of a live job. */
  boolean isOver() {
    return state.equals("COMPLETED") || hasFailed() || isNodeLossOrPreemption();
  }

  boolean isEnding() {
    return isOver() || state.equals("COMPLETING");
  }

  /** Empty unless the job waits in the queue. */
  Optional<PendingReason> pending() {
    return WAITING.contains(state)
        ? Optional.of(
            reason.isEmpty()
                ? PendingReason.NONE
                : new PendingReason(reason.replaceAll("\\p{Cntrl}", " ")))
        : Optional.empty();
  }

  boolean isRunning() {
    return state.equals("RUNNING");
  }

  /**
   * Whether this is the record that a federated job leaves on its origin when it starts elsewhere.
   */
  boolean isRevoked() {
    return state.equals("REVOKED");
  }

  boolean hasFailed() {
    return FAILURES.contains(state);
  }

  /** Whether Slurm ended it, rather than its script. */
  boolean wasKilled() {
    return hasFailed() && !state.equals("FAILED");
  }

  /**
   * Whether the job ended for a reason that says nothing of its inputs, and that a requeue may
   * undo.
   */
  boolean isNodeLossOrPreemption() {
    return NODE_LOSS_OR_PREEMPTION.contains(state);
  }

  String describe() {
    return "Slurm job %s ended as %s%s"
        .formatted(id, state, reason.matches("None|") ? "" : " (" + reason + ")");
  }

  /** Where clocks disagree, squeue prints INVALID. */
  private static Duration time(String text) {
    Matcher match = TIME.matcher(text.strip());
    if (!match.matches()) {
      return Duration.ZERO;
    }
    IntUnaryOperator part =
        group -> Integer.parseInt(Objects.requireNonNullElse(match.group(group), "0"));
    return Duration.ofDays(part.applyAsInt(1))
        .plusHours(part.applyAsInt(2))
        .plusMinutes(part.applyAsInt(3))
        .plusSeconds(part.applyAsInt(4));
  }
}
