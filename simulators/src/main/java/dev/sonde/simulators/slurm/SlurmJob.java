package dev.sonde.simulators.slurm;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * One attempt on its way through Slurm. The {@link SlurmDispatcher} tells it what Slurm says, and
 * {@link #look} concludes.
 */
final class SlurmJob {
  enum Stage {
    UNSENT,
    /** sbatch has been called, and Slurm may or may not have the job. */
    DOUBTFUL,
    QUEUED
  }

  private final SlurmSettings settings;
  private final PollingIntervals pace;
  private final StagedAttempt staging;
  private final JobRecord ticket;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

  // Volatile, so that the dispatcher need not wait while results are read.
  private volatile Stage stage = Stage.UNSENT;
  private volatile String token;
  private volatile String clusters;
  private volatile Optional<JobObservation> sighting = Optional.empty();
  private volatile Optional<JobFailure> verdict;
  private volatile Optional<Instant> endSeen = Optional.empty();
  private volatile boolean cancelled;
  private volatile boolean killDue;
  private volatile boolean gone;
  private String namedCluster = "";
  private Optional<Instant> incompleteSince = Optional.empty();

  /** Takes the attempt up wherever it is. */
  SlurmJob(SlurmSettings settings, PollingIntervals pace, Attempt attempt, String clusters)
      throws IOException {
    this.settings = settings;
    this.pace = pace;
    this.clusters = clusters;
    staging = new StagedAttempt(settings.command(), attempt);
    ticket = new JobRecord(attempt.folder());
    token = ticket.read(JobRecord.TOKEN).orElse("");
    verdict = ticket.read(JobRecord.END).map(JobFailure::parse);
    List<String> accepted = List.of(ticket.read(JobRecord.ACCEPTED).orElse("").split("\n", -1));
    Set<String> marks = ticket.marks();
    if (accepted.size() >= 3) {
      stage = Stage.QUEUED;
      this.clusters = accepted.get(1);
      namedCluster = accepted.get(2);
    } else if (!token.isEmpty()
        && (marks.contains(JobRecord.OWNER) || !marks.contains(JobRecord.REFUSED))) {
      stage = Stage.DOUBTFUL;
    }
    killDue = verdict.filter(JobFailure::kills).isPresent();
  }

  CompletableFuture<Outcome> outcome() {
    return outcome;
  }

  String token() {
    return token;
  }

  String clusters() {
    return clusters;
  }

  boolean isSent() {
    return stage != Stage.UNSENT;
  }

  boolean awaitsSubmission() {
    return !isSent() && !cancelled && verdict.isEmpty();
  }

  boolean awaitsKill() {
    return isSent() && killDue;
  }

  void cancel() {
    cancelled = true;
  }

  /** The longest that this job would wait for the next query. */
  Duration wish(Instant now) {
    if (verdict.isPresent() && !gone) {
      return pace.urgent();
    }
    Optional<JobObservation> last = sighting;
    boolean expectant =
        stage == Stage.DOUBTFUL
            || endSeen.filter(seen -> now.isBefore(seen.plus(pace.lag()))).isPresent()
            || last.filter(JobObservation::isOver).isPresent()
            || last.flatMap(
                    seen -> settings.command().timeout().filter(limit -> seen.hasRun(limit, now)))
                .isPresent();
    return expectant ? pace.eager() : pace.poll();
  }

  void submit(SlurmClient scheduler) throws IOException, SlurmClient.Unavailable {
    synchronized (this) {
      if (!awaitsSubmission()) {
        return;
      }
      token = prepare();
      sighting = Optional.empty();
      stage = Stage.DOUBTFUL;
    }
    try {
      SlurmClient.Accepted accepted = scheduler.submit(token, ticket);
      accept(accepted.id(), accepted.cluster());
    } catch (BadInputException refusal) {
      ticket.write(JobRecord.REFUSED, refusal.getMessage() + "\n");
      throw refusal;
    }
  }

  void killed() {
    killDue = false;
  }

  /** Takes the jobs with its token from a query that began after its last submission. */
  synchronized void see(List<SqueueEntry> jobs, Instant now) throws IOException {
    if (jobs.isEmpty() && clusters.isEmpty() && !namedCluster.isEmpty() && sighting.isEmpty()) {
      clusters = namedCluster; // The site has sent it elsewhere.
      return;
    }
    Optional<String> owner =
        stage == Stage.DOUBTFUL || jobs.size() > 1
            ? ticket.read(JobRecord.OWNER).map(String::strip).filter(id -> !id.isEmpty())
            : Optional.empty();
    if (stage == Stage.DOUBTFUL && jobs.isEmpty() && owner.isEmpty()) {
      stage = Stage.UNSENT; // Should the request land after all, the claim lets only one job run.
      return;
    }
    if (stage == Stage.DOUBTFUL) {
      accept(owner.orElseGet(() -> jobs.get(0).id()), "");
    }
    sighting = Optional.of(JobObservation.of(jobs, owner, sighting, now));
    if (verdict.filter(JobFailure::kills).isPresent()) {
      gone = jobs.stream().allMatch(SqueueEntry::isEnding);
      killDue = !gone;
    }
  }

  /** Looks at the folder, and completes the outcome if it is known. */
  synchronized void look(Instant now) throws IOException {
    if (verdict.isEmpty() && !outcome.isDone()) {
      Optional<JobFailure> reached = judge(now);
      if (reached.isPresent()) {
        ticket.write(JobRecord.END, reached.get().text());
        killDue = reached.get().kills();
        verdict = reached;
      }
    }
    if (verdict.isPresent() && (!verdict.get().kills() || gone || !isSent())) {
      boolean exited =
          verdict.get().kind() == JobFailure.Kind.EXITED && ticket.marks().contains(JobRecord.EXIT);
      outcome.complete(
          verdict
              .get()
              .outcome(staging, ticket.writtenAt(exited ? JobRecord.EXIT : JobRecord.END)));
    }
  }

  private Optional<JobFailure> judge(Instant now) throws IOException {
    Set<String> marks = token.isEmpty() ? Set.of() : ticket.marks();
    Optional<ExitFile> receipt =
        marks.contains(JobRecord.EXIT)
            ? ticket.read(JobRecord.EXIT).flatMap(ExitFile::parse)
            : Optional.empty();
    if (receipt.filter(own -> settings.command().expectsResults(own.status())).isPresent()) {
      return collect(receipt.get(), now);
    }
    if (cancelled) {
      return Optional.of(
          receipt.map(own -> JobFailure.exited(own.status())).orElse(JobFailure.CANCELLED));
    }
    // A failure waits for Slurm's word: it may be a kill for memory, or the start of a requeue.
    boolean ended = receipt.isPresent() || marks.contains(JobRecord.SIGNALLED);
    endSeen = ended ? endSeen.or(() -> Optional.of(now)) : Optional.empty();
    if (sighting.isEmpty()) {
      return Optional.empty();
    }
    JobObservation seen = sighting.get();
    return seen.isOver()
        ? seen.verdict(receipt, ticket, pace)
        : settings
            .command()
            .timeout()
            .filter(limit -> !ended && seen.hasRun(limit, seen.at()))
            .map(JobFailure::timedOut);
  }

  private Optional<JobFailure> collect(ExitFile receipt, Instant now) throws IOException {
    Optional<String> lacking = receipt.lacking(ticket.workFolder());
    if (lacking.isEmpty()) {
      outcome.complete(staging.ofExit(receipt.status(), ticket.writtenAt(JobRecord.EXIT)));
      return Optional.empty();
    }
    incompleteSince = incompleteSince.or(() -> Optional.of(now));
    return lacking
        .filter(any -> now.isAfter(incompleteSince.orElse(now).plus(pace.lag())))
        .map(
            name ->
                JobFailure.failed(
                    "the job ended well, but its %s has not arrived whole on this machine"
                        .formatted(name)));
  }

  /** Returns the token. A folder that has one may be in use, and is not filled again. */
  private String prepare() throws IOException {
    // The study's lock keeps other processes out, but not a simulator of this one that is closing.
    synchronized (SlurmJob.class) {
      Optional<String> earlier = ticket.read(JobRecord.TOKEN);
      String name =
          earlier.orElseGet(
              () ->
                  "sonde-%d-%s"
                      .formatted(
                          staging.attempt().run(), UUID.randomUUID().toString().replace("-", "")));
      if (earlier.isEmpty()) {
        ticket.createFolder();
        staging.prepare();
        ticket.write(JobRecord.TOKEN, name);
      }
      ticket.write(JobRecord.SCRIPT, JobScript.of(settings, staging, ticket.workFolder(), name));
      ticket.remove(JobRecord.REFUSED);
      return name;
    }
  }

  private synchronized void accept(String id, String cluster) throws IOException {
    ticket.write(JobRecord.ACCEPTED, String.join("\n", id, clusters, cluster, ""));
    namedCluster = cluster;
    stage = Stage.QUEUED;
  }
}
