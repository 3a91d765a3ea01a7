package dev.sonde.simulators.process;

import dev.sonde.simulators.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Follows one execution to its outcome: by its exit if it is our child, else by polling. */
final class ExecutionMonitor {
  private interface Step {
    void run() throws IOException;
  }

  private final AttemptExecution execution;
  private final List<String> detachCommand;
  private final Executor pool;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
  private final AtomicBoolean concluding = new AtomicBoolean();
  private volatile boolean launching = true;
  private volatile @Nullable Process child;

  ExecutionMonitor(AttemptExecution execution, List<String> detachCommand, Executor pool) {
    this.execution = execution;
    this.detachCommand = detachCommand;
    this.pool = pool;
  }

  CompletableFuture<Outcome> outcome() {
    return outcome;
  }

  /** Launches the attempt on the calling thread, or adopts it. */
  void begin() {
    guarded(
        () -> {
          Optional<Process> launched = execution.launch(detachCommand);
          if (launched.isPresent()) {
            child = launched.get();
            var unused =
                launched
                    .get()
                    .onExit()
                    .thenRunAsync(() -> guarded(() -> check(Runnable::run)), pool);
          } else {
            check(pool);
          }
          launching = false;
        });
  }

  /**
   * Checks whether the attempt has ended. Quick enough for one thread to poll thousands of
   * attempts: slow work goes to the pool, and unless this is a {@code fullCheck} only the time-out
   * and the exit file are tested.
   */
  void poll(boolean fullCheck) {
    if (launching || concluding.get()) {
      return;
    }
    Process process = child;
    boolean adopted = process == null || !process.isAlive();
    Step step =
        () -> {
          if (adopted && fullCheck && execution.isFree()) {
            launching = true;
            pool.execute(this::begin);
          } else if (fullCheck || execution.isOverdue() || (adopted && execution.hasExited())) {
            check(pool);
          }
        };
    guarded(adopted ? step : () -> whileRunning(step));
  }

  /**
   * While our own child runs, a folder that cannot be read is simply read again at the next poll.
   */
  private static void whileRunning(Step step) {
    try {
      step.run();
    } catch (IOException | UncheckedIOException passing) { // Reported if it lasts until the exit.
    }
  }

  private void check(Executor concluder) throws IOException {
    Optional<AttemptEnding> ending = execution.examine();
    if (ending.isPresent() && concluding.compareAndSet(false, true)) {
      concluder.execute(() -> guarded(() -> outcome.complete(execution.conclude(ending.get()))));
    }
  }

  private void guarded(Step step) {
    try {
      step.run();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      outcome.completeExceptionally(e);
    }
  }
}
