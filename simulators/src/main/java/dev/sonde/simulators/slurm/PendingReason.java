package dev.sonde.simulators.slurm;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Why a job waits in Slurm's queue, in the words of squeue. The codes are in squeue(1), under JOB
 * REASON CODES; for some of them Slurm gives a sentence instead.
 */
public record PendingReason(String text) {
  /** What Slurm gives before its scheduler has looked at a job. */
  static final PendingReason NONE = new PendingReason("None");

  private static final Pattern HELD =
      Pattern.compile("(?i)JobHeld.*|JobHoldMaxRequeue|.*(requeued.*held|special.exit).*");

  /** Limits on one job, which it exceeds however empty the cluster is, and rights that it lacks. */
  private static final Pattern UNSATISFIABLE =
      Pattern.compile(
          "Partition(TimeLimit|NodeLimit|Config)|(Assoc|QOS)Max\\w+Per(Job|Node)(Limit)?|QOSMin\\w+|MaxMemPerLimit|(QOS|Association)TimeLimit|BadConstraints|DependencyNeverSatisfied|Invalid(Account|QOS)|(QOS|Account)NotAllowed|Reservation.*([Dd]eleted|[Ii]nvalid)|.*(not.permitted|not.in.group.permitted).*");

  /** A closed partition, or an allocation that is spent. RunMinutes count running jobs only. */
  private static final Pattern ADMINISTRATIVE =
      Pattern.compile("Partition(Down|Inactive)|(Assoc|QOS)Grp(Wall|\\w+(?<!Run)Minutes)(Limit)?");

  /**
   * The reason that sonde last saw for the job of this attempt. Empty if the job has started or
   * ended since, if the attempt is not a Slurm job, or if its folder cannot be read.
   */
  public static Optional<PendingReason> of(Path attemptFolder) {
    JobRecord jobRecord = new JobRecord(attemptFolder);
    try {
      Optional<String> text = jobRecord.read(JobRecord.PENDING);
      return text.isEmpty() || jobRecord.read(JobRecord.END).isPresent()
          ? Optional.empty()
          : text.map(String::strip).map(PendingReason::new);
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  /** A warning, with what to do, if the reason does not clear by itself. */
  public Optional<String> warning() {
    return remedy()
        .map(
            remedy ->
                "Slurm will not start jobs that are pending for \"%s\": %s."
                    .formatted(text, remedy));
  }

  private Optional<String> remedy() {
    if (HELD.matcher(text).matches()) {
      return Optional.of(
          "they are held; release them with scontrol release, or ask an administrator");
    }
    if (UNSATISFIABLE.matcher(text).matches()) {
      return Optional.of(
          "they ask for what they cannot have; stop the study, correct simulator.sbatch and run it again, or change them with scontrol update");
    }
    return ADMINISTRATIVE.matcher(text).matches()
        ? Optional.of(
            "their partition is closed or their allocation is spent; ask an administrator, or stop the study and name another in simulator.sbatch")
        : Optional.empty();
  }
}
