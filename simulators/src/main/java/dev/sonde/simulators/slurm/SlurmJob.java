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
 * The state of one attempt's Slurm job. The {@link SlurmDispatcher} passes it what squeue shows,
 * and {@link #check} decides its outcome.
 */
final class SlurmJob {
  enum Stage {
    UNSENT,
    /** sbatch has been called, and Slurm may or may not have the job. */
    UNCONFIRMED,
    QUEUED
  }

  private final SlurmSettings settings;
  private final PollingIntervals intervals;
  private final StagedAttempt staged;
  private final JobRecord jobRecord;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

  // Volatile, so that the dispatcher need not wait while results are read.
  private volatile Stage stage = Stage.UNSENT;
  private volatile String token;
  private volatile String clusters;
  private volatile Optional<JobObservation> observation = Optional.empty();
  private volatile Optional<JobFailure> failure;
  private volatile Optional<Instant> endSeen = Optional.empty();
  private volatile boolean cancelled;
  private volatile boolean killDue;
  private volatile boolean killConfirmed;
  private String namedCluster = "";
  private Optional<Instant> incompleteSince = Optional.empty();

  /** Restores the state from the attempt's folder, where an earlier process may have left it. */
  SlurmJob(SlurmSettings settings, PollingIntervals intervals, Attempt attempt, String clusters)
      throws IOException {
    this.settings = settings;
    this.intervals = intervals;
    this.clusters = clusters;
    staged = new StagedAttempt(settings.command(), attempt);
    jobRecord = new JobRecord(attempt.folder());
    token = jobRecord.read(JobRecord.TOKEN).orElse("");
    failure = jobRecord.read(JobRecord.END).map(JobFailure::parse);
    List<String> accepted = List.of(jobRecord.read(JobRecord.ACCEPTED).orElse("").split("\n", -1));
    Set<String> fileNames = jobRecord.fileNames();
    if (accepted.size() >= 3) {
      stage = Stage.QUEUED;
      this.clusters = accepted.get(1);
      namedCluster = accepted.get(2);
    } else if (!token.isEmpty()
        && (fileNames.contains(JobRecord.OWNER) || !fileNames.contains(JobRecord.REFUSED))) {
      stage = Stage.UNCONFIRMED;
    }
    killDue = failure.filter(JobFailure::needsKill).isPresent();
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
    return !isSent() && !cancelled && failure.isEmpty();
  }

  boolean awaitsKill() {
    return isSent() && killDue;
  }

  /** Why the job was waiting in the queue at the last query, if it was. */
  Optional<PendingReason> pending() {
    return observation.flatMap(JobObservation::job).flatMap(SqueueEntry::pending);
  }

  void cancel() {
    cancelled = true;
  }

  /** The longest that this job would wait for the next query. */
  Duration maxQueryInterval(Instant now) {
    if (failure.isPresent() && !killConfirmed) {
      return intervals.whileCancelling();
    }
    Optional<JobObservation> last = observation;
    boolean endExpected =
        stage == Stage.UNCONFIRMED
            || endSeen
                .filter(seen -> now.isBefore(seen.plus(intervals.fileSystemLag())))
                .isPresent()
            || last.filter(JobObservation::isOver).isPresent()
            || last.flatMap(
                    seen -> settings.command().timeout().filter(limit -> seen.hasRun(limit, now)))
                .isPresent();
    return endExpected ? intervals.whileEnding() : intervals.poll();
  }

  void submit(SlurmClient client) throws IOException, SlurmClient.Unavailable {
    synchronized (this) {
      if (!awaitsSubmission()) {
        return;
      }
      token = prepare();
      jobRecord.setPending(Optional.of(PendingReason.NONE));
      observation = Optional.empty();
      stage = Stage.UNCONFIRMED;
    }
    try {
      SlurmClient.Accepted accepted = client.submit(token, jobRecord);
      accept(accepted.id(), accepted.cluster());
    } catch (BadInputException refusal) {
      jobRecord.write(JobRecord.REFUSED, refusal.getMessage() + "\n");
      jobRecord.setPending(Optional.empty());
      throw refusal;
    }
  }

  void killed() {
    killDue = false;
  }

  /** Takes the jobs with its token from a query that began after its last submission. */
  synchronized void observe(List<SqueueEntry> listed, Instant now) throws IOException {
    List<SqueueEntry> jobs = JobObservation.withoutRevoked(listed);
    if (jobs.isEmpty() && clusters.isEmpty() && !namedCluster.isEmpty() && observation.isEmpty()) {
      clusters = namedCluster; // The site has sent it elsewhere.
      return;
    }
    Optional<String> owner =
        stage == Stage.UNCONFIRMED || jobs.size() > 1
            ? jobRecord.read(JobRecord.OWNER).map(String::strip).filter(id -> !id.isEmpty())
            : Optional.empty();
    if (stage == Stage.UNCONFIRMED && jobs.isEmpty() && owner.isEmpty()) {
      stage = Stage.UNSENT; // Should the request land after all, the claim lets only one job run.
      return;
    }
    if (stage == Stage.UNCONFIRMED) {
      accept(owner.orElseGet(() -> jobs.get(0).id()), "");
    }
    observation = Optional.of(JobObservation.of(jobs, owner, observation, now));
    jobRecord.setPending(pending());
    if (failure.filter(JobFailure::needsKill).isPresent()) {
      killConfirmed = jobs.stream().allMatch(SqueueEntry::isEnding);
      killDue = !killConfirmed;
    }
  }

  /** Reads the job's folder, and completes the outcome if it is known. */
  synchronized void check(Instant now) throws IOException {
    if (failure.isEmpty() && !outcome.isDone()) {
      Optional<JobFailure> reached = detectFailure(now);
      if (reached.isPresent()) {
        jobRecord.write(JobRecord.END, reached.get().text());
        killDue = reached.get().needsKill();
        failure = reached;
      }
    }
    if (failure.isPresent() && (!failure.get().needsKill() || killConfirmed || !isSent())) {
      boolean exited =
          failure.get().kind() == JobFailure.Kind.EXITED
              && jobRecord.fileNames().contains(JobRecord.EXIT);
      outcome.complete(
          failure
              .get()
              .outcome(staged, jobRecord.writtenAt(exited ? JobRecord.EXIT : JobRecord.END)));
    }
  }

  private Optional<JobFailure> detectFailure(Instant now) throws IOException {
    Set<String> fileNames = token.isEmpty() ? Set.of() : jobRecord.fileNames();
    Optional<ExitFile> exitFile =
        fileNames.contains(JobRecord.EXIT)
            ? jobRecord.read(JobRecord.EXIT).flatMap(ExitFile::parse)
            : Optional.empty();
    if (exitFile.filter(file -> settings.command().expectsResults(file.status())).isPresent()) {
      return collect(exitFile.get(), now);
    }
    if (cancelled) {
      return Optional.of(
          exitFile.map(file -> JobFailure.exited(file.status())).orElse(JobFailure.CANCELLED));
    }
    // A failure waits for Slurm's word: it may be a kill for memory, or the start of a requeue.
    boolean ended = exitFile.isPresent() || fileNames.contains(JobRecord.SIGNALLED);
    endSeen = ended ? endSeen.or(() -> Optional.of(now)) : Optional.empty();
    if (observation.isEmpty()) {
      return Optional.empty();
    }
    JobObservation seen = observation.get();
    return seen.isOver()
        ? seen.failure(exitFile, jobRecord, intervals).map(this::excusingPreEmption)
        : settings
            .command()
            .timeout()
            .filter(limit -> !ended && seen.hasRun(limit, seen.at()))
            .map(JobFailure::timedOut);
  }

  /**
   * Takes a program that SIGTERM ended for pre-empted, unless --signal asks for that signal. At the
   * start of a pre-emption's GraceTime, Slurm sends SIGTERM to the job's steps only, and before
   * 24.05 it records the job as FAILED when srun then exits. A run may vanish only a few times, so
   * a program that always ends in this way still fails.
   */
  private JobFailure excusingPreEmption(JobFailure ending) {
    boolean asked =
        SbatchOptions.signal(settings.options())
            .filter(SbatchOptions.Signal::isTermination)
            .isPresent();
    return ending.equals(JobFailure.TERMINATED) && !asked ? JobFailure.VANISHED : ending;
  }

  private Optional<JobFailure> collect(ExitFile exitFile, Instant now) throws IOException {
    Optional<String> firstMissing = exitFile.firstMissing(jobRecord.workFolder());
    if (firstMissing.isEmpty()) {
      outcome.complete(staged.ofExit(exitFile.status(), jobRecord.writtenAt(JobRecord.EXIT)));
      return Optional.empty();
    }
    incompleteSince = incompleteSince.or(() -> Optional.of(now));
    return firstMissing
        .filter(any -> now.isAfter(incompleteSince.orElse(now).plus(intervals.fileSystemLag())))
        .map(
            name ->
                JobFailure.failed(
                    "the job ended well, but its %s has not arrived whole on this machine"
                        .formatted(name)));
  }

  /**
   * Stages the folder, writes the job's script, and returns the token. A folder that has a token
   * may be in use, and is not staged again.
   */
  private String prepare() throws IOException {
    // The study's lock keeps other processes out, but not a simulator of this one that is closing.
    synchronized (SlurmJob.class) {
      Optional<String> earlier = jobRecord.read(JobRecord.TOKEN);
      String name =
          earlier.orElseGet(
              () ->
                  "sonde-%d-%s"
                      .formatted(
                          staged.attempt().run(), UUID.randomUUID().toString().replace("-", "")));
      if (earlier.isEmpty()) {
        jobRecord.createFolder();
        staged.prepare();
        jobRecord.write(JobRecord.TOKEN, name);
      }
      jobRecord.write(
          JobRecord.SCRIPT, JobScript.of(settings, staged, jobRecord.workFolder(), name));
      jobRecord.remove(JobRecord.REFUSED);
      return name;
    }
  }

  private synchronized void accept(String id, String cluster) throws IOException {
    jobRecord.write(JobRecord.ACCEPTED, String.join("\n", id, clusters, cluster, ""));
    namedCluster = cluster;
    stage = Stage.QUEUED;
  }
}
