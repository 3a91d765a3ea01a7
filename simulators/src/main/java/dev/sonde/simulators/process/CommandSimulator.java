package dev.sonde.simulators.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.results.ResultCollector;
import dev.sonde.simulators.staging.AttemptFolder;
import dev.sonde.simulators.threads.DaemonThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Runs a program on this machine, once for each attempt, in the attempt's own folder. */
public final class CommandSimulator implements Simulator {
  private static final Duration GRACE = Duration.ofSeconds(2);
  private static final long POLL_MILLIS = 50;
  private static final int POLLS_PER_FULL_CHECK = 20;

  private final CommandSettings settings;
  private final List<String> detachCommand;
  private final Duration grace;
  private final Set<ExecutionMonitor> monitors = ConcurrentHashMap.newKeySet();
  private final ExecutorService pool =
      Executors.newCachedThreadPool(task -> DaemonThreads.unstarted("sonde-collect", task));
  private final ScheduledExecutorService poller =
      Executors.newSingleThreadScheduledExecutor(
          task -> DaemonThreads.unstarted("sonde-watch", task));
  private boolean polling;
  private long polls;
  private boolean closed;

  /** Needs none of the files that the settings name, and starts no thread before the first run. */
  public CommandSimulator(CommandSettings settings) {
    this(settings, WrapperScript.detachCommand(), GRACE);
  }

  CommandSimulator(CommandSettings settings, List<String> detachCommand, Duration grace) {
    this.settings = settings;
    this.detachCommand = detachCommand;
    this.grace = grace;
  }

  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    var monitor =
        new ExecutionMonitor(
            new AttemptExecution(settings, attempt, grace), detachCommand, this::execute);
    if (!register(monitor)) {
      return CompletableFuture.failedFuture(new IllegalStateException("The simulator is closed."));
    }
    monitor.begin();
    return monitor.outcome();
  }

  /** May take the few seconds that a simulator has to end by itself, so cancel many in parallel. */
  @Override
  public Outcome cancel(Attempt attempt) {
    try {
      return new AttemptExecution(settings, attempt, grace).conclude(AttemptEnding.CANCELLED);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot cancel the run in " + attempt.folder(), e);
    }
  }

  /** Reads again what an attempt that succeeded has left in its folder. It starts nothing. */
  public static Outcome reread(CommandSettings settings, Attempt attempt) {
    try {
      Optional<String> stale = new AttemptFolder(attempt.folder()).untouchedCopy(settings);
      return stale.isPresent()
          ? new Outcome.Failed(
              "its %s is only the copy from simulator.files".formatted(stale.get()),
              "",
              Instant.now())
          : new ResultCollector(settings, attempt).ofExit(0, Instant.now());
    } catch (IOException e) {
      return new Outcome.Failed(attempt.folder() + " cannot be read", "", Instant.now());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    monitors.clear();
    poller.shutdown();
    pool.shutdown();
  }

  private synchronized boolean register(ExecutionMonitor monitor) {
    if (closed) {
      return false;
    }
    monitors.add(monitor);
    if (!polling) {
      polling = true;
      var unused =
          poller.scheduleWithFixedDelay(this::poll, POLL_MILLIS, POLL_MILLIS, MILLISECONDS);
    }
    return true;
  }

  private synchronized void execute(Runnable task) {
    if (!closed) {
      pool.execute(task);
    }
  }

  private void poll() {
    boolean fullCheck = ++polls % POLLS_PER_FULL_CHECK == 0;
    monitors.removeIf(monitor -> monitor.outcome().isDone());
    monitors.forEach(monitor -> monitor.poll(fullCheck));
  }
}
