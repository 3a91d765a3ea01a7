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
   * Of several jobs with one token, the one that has claimed the folder counts, or else a live one.
   */
  static JobObservation of(
      List<SqueueEntry> jobs,
      Optional<String> owner,
      Optional<JobObservation> before,
      Instant now) {
    Optional<SqueueEntry> job =
        jobs.stream()
            .filter(listed -> owner.map(listed.id()::equals).orElse(true))
            .min(Comparator.comparing(SqueueEntry::isOver));
    return new JobObservation(
        job,
        before
            .filter(last -> last.job.map(SqueueEntry::state).equals(job.map(SqueueEntry::state)))
            .map(JobObservation::since)
            .orElse(now),
        now);
  }

  boolean isOver() {
    return job.map(SqueueEntry::isOver).orElse(true);
  }

  /** How long queries have agreed. A query that failed adds nothing. */
  Duration steady() {
    return Duration.between(since, at);
  }

  /** Whether the job has run this long at that time, if it has gone on since. */
  boolean hasRun(Duration time, Instant then) {
    return job.filter(SqueueEntry::isRunning)
        .filter(listed -> listed.used().plus(Duration.between(at, then)).compareTo(time) >= 0)
        .isPresent();
  }

  /**
   * For a job that is over and has not succeeded. Empty while its exit file or a requeue may come.
   */
  Optional<JobFailure> verdict(Optional<ExitFile> receipt, JobRecord ticket, PollingIntervals pace)
      throws IOException {
    if (job.filter(SqueueEntry::isMishap).isPresent()) {
      return steady().isZero() ? Optional.empty() : Optional.of(JobFailure.VANISHED);
    }
    Optional<String> limit = ticket.limitReached();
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
    if (receipt.isPresent()) {
      return Optional.of(JobFailure.exited(receipt.get().status()));
    }
    if (job.filter(SqueueEntry::hasFailed).isPresent() && !steady().isZero()) {
      return Optional.of(
          JobFailure.failed(
              job.get().describe()
                  + (ticket.marks().contains(JobRecord.OWNER)
                      ? ""
                      : " before it reached its folder, which must be on a disk that the nodes share")));
    }
    return steady().compareTo(pace.lag()) >= 0
        ? Optional.of(JobFailure.VANISHED)
        : Optional.empty();
  }
}
