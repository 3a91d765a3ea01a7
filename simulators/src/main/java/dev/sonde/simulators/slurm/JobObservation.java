package dev.sonde.simulators.slurm;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What the last query showed of one job.
 *
 * @param job empty if Slurm does not list it
 * @param since when the first query in a row showed this state
 */
record JobObservation(Optional<SqueueEntry> job, Instant since, Instant at) {
  /**
   * The observation that a query gives. Of several jobs with one token, the one that has claimed
   * the folder counts, or else the one that is nearest to running.
   */
  static JobObservation of(
      List<SqueueEntry> jobs,
      Optional<String> owner,
      Optional<JobObservation> before,
      Instant now) {
    Optional<SqueueEntry> job =
        jobs.stream()
            .filter(listed -> owner.map(listed.id()::equals).orElse(true))
            .min(
                Comparator.comparing(SqueueEntry::isOver)
                    .thenComparing(listed -> !listed.isRunning())
                    .thenComparing(
                        listed -> listed.pending().flatMap(PendingReason::warning).isPresent()));
    return new JobObservation(
        job,
        before
            .filter(last -> last.job.map(SqueueEntry::state).equals(job.map(SqueueEntry::state)))
            .map(JobObservation::since)
            .orElse(now),
        now);
  }

  /** Drops each revoked record of a job that another cluster of the federation also lists. */
  static List<SqueueEntry> withoutRevoked(List<SqueueEntry> jobs) {
    return jobs.stream()
        .filter(
            job ->
                !job.isRevoked()
                    || jobs.stream()
                        .noneMatch(other -> other.id().equals(job.id()) && !other.isRevoked()))
        .toList();
  }

  boolean isOver() {
    return job.map(SqueueEntry::isOver).orElse(true);
  }

  /** How long successful queries have shown the same state. */
  Duration unchangedFor() {
    return Duration.between(since, at);
  }

  /** Whether the job will have run for {@code time} at {@code then}, if it keeps running. */
  boolean hasRun(Duration time, Instant then) {
    return job.filter(SqueueEntry::isRunning)
        .filter(listed -> listed.used().plus(Duration.between(at, then)).compareTo(time) >= 0)
        .isPresent();
  }

  /**
   * Why a job that is over has not succeeded. Empty while its exit file or a requeue may still
   * come.
   */
  Optional<JobFailure> failure(
      Optional<ExitFile> exitFile, JobRecord jobRecord, PollingIntervals intervals)
      throws IOException {
    if (job.filter(SqueueEntry::isNodeLossOrPreemption).isPresent()) {
      return unchangedFor().isZero() ? Optional.empty() : Optional.of(JobFailure.VANISHED);
    }
    Optional<String> limit = jobRecord.limitReached();
    if (job.filter(SqueueEntry::wasKilled).isPresent()) {
      return Optional.of(
          JobFailure.failed(
              limit
                  .filter(any -> job.get().state().equals("CANCELLED"))
                  .orElseGet(job.get()::describe)));
    }
    if (limit.isPresent() && job.map(SqueueEntry::hasFailed).orElse(true)) {
      return limit.map(JobFailure::failed);
    }
    if (exitFile.isPresent()) {
      return Optional.of(JobFailure.exited(exitFile.get().status()));
    }
    if (job.filter(SqueueEntry::hasFailed).isPresent() && !unchangedFor().isZero()) {
      return Optional.of(
          JobFailure.failed(
              job.get().describe()
                  + (jobRecord.fileNames().contains(JobRecord.OWNER)
                      ? ""
                      : " before it reached its folder, which must be on a disk that the nodes share")));
    }
    return unchangedFor().compareTo(intervals.fileSystemLag()) >= 0
        ? Optional.of(JobFailure.VANISHED)
        : Optional.empty();
  }
}
