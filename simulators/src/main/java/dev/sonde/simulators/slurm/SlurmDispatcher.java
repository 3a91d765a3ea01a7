package dev.sonde.simulators.slurm;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Makes all calls to Slurm, one at a time, so that no query overtakes a submission. For one thread.
 */
final class SlurmDispatcher {
  private static final double JITTER = 0.2;

  private final SlurmClient client;
  private final PollingIntervals intervals;
  private final Consumer<String> notices;
  private final Instant began = Instant.now();
  private Instant lastQuery = Instant.EPOCH;
  private Instant nextSubmission = Instant.EPOCH;
  private Instant nextKill = Instant.EPOCH;
  private int failedQueries;
  private int failedSubmissions;
  private double jitterFactor = 1;
  private Instant lastWarning = Instant.EPOCH;
  private Set<String> pendingWarnings = Set.of();
  private volatile String lastError = "";

  SlurmDispatcher(SlurmClient client, PollingIntervals intervals, Consumer<String> notices) {
    this.notices = notices;
    this.client = client;
    this.intervals = intervals;
  }

  /** The last error from a Slurm command. */
  String lastError() {
    return lastError;
  }

  /**
   * Makes the cancels, query and submission that are due for these jobs, which are oldest first.
   */
  void serve(List<SlurmJob> jobs) {
    kill(jobs.stream().filter(SlurmJob::awaitsKill).toList());
    List<SlurmJob> sent = jobs.stream().filter(SlurmJob::isSent).toList();
    if (isQueryDue(sent, Instant.now())) {
      query(sent);
    }
    if (!Instant.now().isBefore(nextSubmission)) {
      jobs.stream().filter(SlurmJob::awaitsSubmission).findFirst().ifPresent(this::submit);
    }
  }

  private void kill(List<SlurmJob> toKill) {
    for (SlurmJob job : toKill) {
      if (Instant.now().isBefore(nextKill)) {
        return;
      }
      try {
        client.cancel(job.token(), job.clusters());
        job.killed();
      } catch (SlurmClient.Unavailable e) {
        warn(e);
        nextKill = Instant.now().plus(intervals.whileEnding());
      } catch (RuntimeException e) {
        job.outcome().completeExceptionally(e);
      }
    }
  }

  private boolean isQueryDue(List<SlurmJob> sent, Instant now) {
    Duration gap =
        sent.stream()
            .map(job -> job.maxQueryInterval(now))
            .reduce(
                intervals.usual(Duration.between(began, lastQuery).abs()),
                BinaryOperator.minBy(Comparator.naturalOrder()));
    return !sent.isEmpty()
        && Duration.between(lastQuery, now).abs().toMillis()
            >= jitterFactor * intervals.backOff(failedQueries, gap).toMillis();
  }

  /** One query serves all, unless the clusters were changed while jobs were out. */
  private void query(List<SlurmJob> sent) {
    boolean failed = false;
    for (var group : sent.stream().collect(Collectors.groupingBy(SlurmJob::clusters)).entrySet()) {
      try {
        Map<String, List<SqueueEntry>> listed = client.list(group.getKey());
        Instant now = Instant.now();
        for (SlurmJob job : group.getValue()) {
          job.observe(listed.getOrDefault(job.token(), List.of()), now);
        }
      } catch (SlurmClient.Unavailable e) {
        warn(e);
        failed = true;
      } catch (IOException | RuntimeException e) {
        group.getValue().forEach(job -> job.outcome().completeExceptionally(e));
      }
    }
    warnOfBlockedJobs(sent);
    failedQueries = failed ? failedQueries + 1 : 0;
    lastQuery = Instant.now();
    jitterFactor = ThreadLocalRandom.current().nextDouble(1 - JITTER, 1 + JITTER);
  }

  /** Warns once of each reason that will not clear by itself, for as long as some job has it. */
  private void warnOfBlockedJobs(List<SlurmJob> sent) {
    Set<String> warnings =
        sent.stream()
            .flatMap(job -> job.pending().flatMap(PendingReason::warning).stream())
            .collect(Collectors.toCollection(TreeSet::new));
    warnings.stream()
        .filter(warning -> !pendingWarnings.contains(warning))
        .forEach(warning -> notices.accept("Warning: " + warning));
    pendingWarnings = warnings;
  }

  private void submit(SlurmJob job) {
    Duration pause = PollingIntervals.BETWEEN_SUBMISSIONS;
    try {
      Optional<String> obstacle = client.obstacle();
      if (obstacle.isPresent()) {
        throw new BadInputException(obstacle.get());
      }
      job.submit(client);
      failedSubmissions = 0;
    } catch (SlurmClient.Unavailable e) {
      warn(e);
      pause = intervals.backOff(++failedSubmissions, intervals.whileCancelling());
    } catch (IOException | RuntimeException e) {
      job.outcome().completeExceptionally(e);
    }
    nextSubmission = Instant.now().plus(pause);
  }

  /**
   * Tells the user at most every half hour, since a limit on submissions can last for the whole
   * study.
   */
  private void warn(SlurmClient.Unavailable problem) {
    lastError = String.valueOf(problem.getMessage());
    if (Instant.now().isAfter(lastWarning.plus(Duration.ofMinutes(30)))) {
      lastWarning = Instant.now();
      notices.accept("Waiting for Slurm, which says: " + lastError);
    }
  }
}
