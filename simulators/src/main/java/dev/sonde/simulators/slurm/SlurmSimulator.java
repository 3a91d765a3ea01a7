package dev.sonde.simulators.slurm;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.process.CommandSimulator;
import dev.sonde.simulators.threads.DaemonThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Runs a program as a Slurm job, once for each attempt, in a folder that the nodes share. */
final class SlurmSimulator implements Simulator {
  private static final Duration TICK = Duration.ofMillis(50);

  private final SlurmSettings settings;
  private final PollingIntervals intervals;
  private final SlurmClient client;
  private final SlurmDispatcher dispatcher;

  /** For attempts that began before the study's simulator was moved to Slurm. */
  private final Simulator local;

  private final Map<Path, SlurmJob> jobs = new LinkedHashMap<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private boolean watching;

  SlurmSimulator(
      SlurmSettings settings,
      Map<String, String> environment,
      PollingIntervals intervals,
      Consumer<String> notices) {
    this.settings = settings;
    this.intervals = intervals;
    client = new SlurmClient(settings.options(), environment);
    dispatcher = new SlurmDispatcher(client, intervals, notices);
    local = new CommandSimulator(settings.command());
  }

  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    try {
      return isLocal(attempt) ? local.run(attempt) : watch(attempt, false).outcome().copy();
    } catch (IOException | IllegalStateException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * Waits until Slurm shows that the job is ending. If it does not, throws an {@link
   * UncheckedIOException}, and the cancel may be repeated.
   */
  @Override
  public Outcome cancel(Attempt attempt) {
    if (isLocal(attempt)) {
      return local.cancel(attempt);
    }
    try {
      SlurmJob job = watch(attempt, true);
      job.check(Instant.now());
      return job.outcome()
          .get(
              intervals
                  .fileSystemLag()
                  .plus(intervals.whileEnding())
                  .plus(intervals.whileEnding())
                  .toMillis(),
              TimeUnit.MILLISECONDS);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot cancel the run in " + attempt.folder(), e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException fault
          ? new UncheckedIOException("Cannot cancel the run in " + attempt.folder(), fault)
          : e.getCause() instanceof UncheckedIOException fault
              ? fault
              : new CompletionException(e.getCause());
    } catch (TimeoutException e) {
      String problem =
          "Slurm has not ended the job of run %d; stop the study again later. %s"
              .formatted(attempt.run(), dispatcher.lastError())
              .strip();
      throw new UncheckedIOException(problem, new IOException(problem, e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "The cancelling of run %d was interrupted.".formatted(attempt.run()), e);
    }
  }

  @Override
  public void close() {
    closed.countDown();
    local.close();
  }

  private boolean isLocal(Attempt attempt) {
    return new StagedAttempt(settings.command(), attempt).isLocal();
  }

  private synchronized SlurmJob watch(Attempt attempt, boolean cancelled) throws IOException {
    if (closed.getCount() == 0) {
      throw new IllegalStateException("The simulator is closed.");
    }
    Path folder = attempt.folder().toAbsolutePath().normalize();
    SlurmJob job = jobs.get(folder);
    if (job == null || job.outcome().isDone()) {
      job = new SlurmJob(settings, intervals, attempt, client.clusters());
      jobs.put(folder, job);
    }
    if (cancelled) {
      job.cancel();
    }
    if (!watching) {
      watching = true;
      // Two threads, so that results are collected while Slurm does not answer.
      DaemonThreads.start("sonde-slurm", () -> repeat(dispatcher::serve, count -> TICK));
      DaemonThreads.start(
          "sonde-collect", () -> repeat(SlurmSimulator::check, intervals::betweenFolderChecks));
    }
    return job;
  }

  private synchronized List<SlurmJob> open() {
    jobs.values().removeIf(job -> job.outcome().isDone());
    return List.copyOf(jobs.values());
  }

  private void repeat(Consumer<List<SlurmJob>> work, IntFunction<Duration> pause) {
    try {
      while (!closed.await(pause.apply(open().size()).toMillis(), TimeUnit.MILLISECONDS)) {
        work.accept(open());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void check(List<SlurmJob> jobs) {
    for (SlurmJob job : jobs) {
      try {
        job.check(Instant.now());
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        job.outcome().completeExceptionally(e);
      }
    }
  }
}
