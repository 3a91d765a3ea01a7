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
record Sighting(Optional<Listed> job, Instant since, Instant at) {
  /**
   * Of several jobs with one token, the one that has claimed the folder counts, or else a live one.
   */
  static Sighting of(
      List<Listed> jobs, Optional<String> owner, Optional<Sighting> before, Instant now) {
    Optional<Listed> job =
        jobs.stream()
            .filter(listed -> owner.map(listed.id()::equals).orElse(true))
            .min(Comparator.comparing(Listed::isOver));
    return new Sighting(
        job,
        before
            .filter(last -> last.job.map(Listed::state).equals(job.map(Listed::state)))
            .map(Sighting::since)
            .orElse(now),
        now);
  }

  boolean isOver() {
    return job.map(Listed::isOver).orElse(true);
  }

  /** How long queries have agreed. A query that failed adds nothing. */
  Duration steady() {
    return Duration.between(since, at);
  }

  /** Whether the job has run this long at that time, if it has gone on since. */
  boolean hasRun(Duration time, Instant then) {
    return job.filter(Listed::isRunning)
        .filter(listed -> listed.used().plus(Duration.between(at, then)).compareTo(time) >= 0)
        .isPresent();
  }

  /**
   * For a job that is over and has not succeeded. Empty while its exit file or a requeue may come.
   */
  Optional<Verdict> verdict(Optional<Receipt> receipt, Ticket ticket, Pace pace)
      throws IOException {
    if (job.filter(Listed::isMishap).isPresent()) {
      return steady().isZero() ? Optional.empty() : Optional.of(Verdict.VANISHED);
    }
    Optional<String> limit = ticket.limitReached();
    if (job.filter(Listed::wasKilled).isPresent()) {
      return Optional.of(
          Verdict.failed(
              limit
                  .filter(any -> job.get().state().equals("CANCELLED"))
                  .orElseGet(job.get()::describe)));
    }
    if (limit.isPresent() && job.map(Listed::hasFailed).orElse(true)) {
      return limit.map(Verdict::failed);
    }
    if (receipt.isPresent()) {
      return Optional.of(Verdict.exited(receipt.get().status()));
    }
    if (job.filter(Listed::hasFailed).isPresent() && !steady().isZero()) {
      return Optional.of(
          Verdict.failed(
              job.get().describe()
                  + (ticket.marks().contains(Ticket.OWNER)
                      ? ""
                      : " before it reached its folder, which must be on a disk that the nodes share")));
    }
    return steady().compareTo(pace.lag()) >= 0 ? Optional.of(Verdict.VANISHED) : Optional.empty();
  }
}
