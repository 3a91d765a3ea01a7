package dev.sonde.simulators.process;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.results.ExitStatus;
import dev.sonde.simulators.results.ResultCollector;
import dev.sonde.simulators.staging.AttemptCommand;
import dev.sonde.simulators.staging.AttemptFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Launches, examines and ends one attempt, whichever sonde process started it. Its state is kept in
 * its {@link AttemptStateFiles}.
 */
final class AttemptExecution {
  private record Start(AttemptClaim claim, AttemptTimer timer) {}

  // Writing a claim takes an instant, so one that stays empty was cut short by a crash.
  private static final Duration CLAIM_WRITTEN_WITHIN = Duration.ofMinutes(1);

  private final CommandSettings settings;
  private final Attempt attempt;
  private final Duration grace;
  private final Path folder;
  private final AttemptStateFiles stateFiles;
  // Remembered, since a simulator may remove even hidden files and must not then run again.
  private volatile @Nullable Start start;

  AttemptExecution(CommandSettings settings, Attempt attempt, Duration grace) {
    this.settings = settings;
    this.attempt = attempt;
    this.grace = grace;
    this.folder = attempt.folder().toAbsolutePath();
    this.stateFiles = new AttemptStateFiles(folder);
  }

  boolean isFree() {
    return start == null && stateFiles.isFree();
  }

  /** Starts the simulation and returns its process, unless the attempt is already taken. */
  Optional<Process> launch(List<String> detachCommand) throws IOException {
    if (!isFree()) {
      return Optional.empty();
    }
    var command = AttemptCommand.resolve(settings, attempt, System.getenv());
    WrapperScript wrapper = WrapperScript.claim(detachCommand, folder, command).orElse(null);
    if (wrapper == null) {
      return Optional.empty();
    }
    try {
      new AttemptFolder(folder).prepare(settings, attempt);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      wrapper.withdraw();
      throw e;
    }
    start = new Start(wrapper.claim(), AttemptTimer.startingNow(stateFiles));
    saveTimer();
    return wrapper.proceed() ? Optional.of(wrapper.process()) : Optional.empty();
  }

  boolean hasExited() {
    return stateFiles.hasExited();
  }

  /** Reads no file, so it is false until the start has been seen. */
  boolean isOverdue() {
    Start known = start;
    return known != null && settings.timeout().filter(known.timer()::hasRun).isPresent();
  }

  private void saveTimer() {
    Start known = start;
    if (known != null && settings.timeout().isPresent()) {
      known.timer().save();
    }
  }

  private boolean isOverdue(Instant since) {
    return settings.timeout().filter(timeout -> isOlder(since, timeout)).isPresent();
  }

  /** Why the attempt is over or must now be ended. Empty while it may go on. */
  Optional<AttemptEnding> examine() throws IOException {
    Optional<AttemptEnding> recorded = stateFiles.ending();
    if (recorded.isPresent()) {
      return recorded;
    }
    if (stateFiles.hasExited()) {
      return Optional.of(AttemptEnding.EXITED);
    }
    Optional<Instant> started = start == null ? stateFiles.startedAt() : Optional.empty();
    Optional<AttemptClaim> claim = claim();
    if (claim.isEmpty()) {
      return stateFiles
          .claimedAt()
          .filter(time -> isOlder(time, CLAIM_WRITTEN_WITHIN))
          .map(time -> AttemptEnding.VANISHED);
    }
    if (started.isPresent()) {
      start =
          new Start(
              claim.get(),
              AttemptTimer.adopted(
                  stateFiles, started.get(), claim.get().host().equals(ProcessTable.hostName())));
    }
    if (claim.get().isGoneFrom(folder)) {
      // A wrapper that gave up its claim ran nothing, and has left the attempt free.
      return claim().equals(claim) ? Optional.of(AttemptEnding.VANISHED) : Optional.empty();
    }
    saveTimer();
    boolean overdue =
        start == null ? stateFiles.claimedAt().filter(this::isOverdue).isPresent() : isOverdue();
    return overdue ? settings.timeout().map(AttemptEnding::timedOut) : Optional.empty();
  }

  /**
   * Ends the attempt for this cause, unless it has exited or another cause came first. The cause is
   * on disk before any signal is sent.
   */
  Outcome conclude(AttemptEnding proposed) throws IOException {
    AttemptEnding ending;
    try {
      ending = stateFiles.recordEnding(stateFiles.hasExited() ? AttemptEnding.EXITED : proposed);
    } catch (IOException | UncheckedIOException e) {
      if (!proposed.equals(AttemptEnding.EXITED)) {
        endProcesses(); // The simulation may be the very thing that is filling the disk.
      }
      throw e;
    }
    if (!ending.equals(AttemptEnding.EXITED) || proposed.equals(AttemptEnding.CANCELLED)) {
      endProcesses();
    }
    var results = new ResultCollector(settings, attempt);
    Instant ended = notAfterNow(stateFiles.endedAt());
    return switch (ending.cause()) {
      case EXITED -> {
        Optional<Integer> status =
            stateFiles
                .exitStatus()
                .filter(code -> code <= ExitStatus.SIGNALLED || !stateFiles.wasSignalled());
        yield status.isPresent()
            ? results.ofExit(status.get(), notAfterNow(stateFiles.exitedAt()))
            : new Outcome.Vanished(ended);
      }
      case TIMED_OUT -> results.failure(ending.reason(), ended);
      case CANCELLED -> new Outcome.Cancelled(ended);
      case VANISHED -> new Outcome.Vanished(ended);
    };
  }

  private void endProcesses() throws IOException {
    Optional<AttemptClaim> claim = claim();
    if (claim.isPresent()) {
      ProcessTree tree = ProcessTree.of(claim.get(), folder);
      if (!tree.isEmpty() && stateFiles.claimTermination()) {
        tree.terminate();
      }
      tree.killAfter(grace);
    }
  }

  private Optional<AttemptClaim> claim() throws IOException {
    Start known = start;
    return known == null ? stateFiles.claim() : Optional.of(known.claim());
  }

  private static boolean isOlder(Instant time, Duration age) {
    return Duration.between(time, Instant.now()).compareTo(age) >= 0;
  }

  // A file server's clock may be ahead of this one.
  private static Instant notAfterNow(Optional<Instant> time) {
    Instant now = Instant.now();
    return time.filter(now::isAfter).orElse(now);
  }
}
