package dev.sonde.simulators.process;

import dev.sonde.simulators.Outcome;
import java.io.IOException;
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
  private final List<String> detacher;
  private final Executor workers;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
  private final AtomicBoolean concluding = new AtomicBoolean();
  private volatile boolean launching = true;
  private volatile @Nullable Process child;

  ExecutionMonitor(AttemptExecution execution, List<String> detacher, Executor workers) {
    this.execution = execution;
    this.detacher = detacher;
    this.workers = workers;
  }

  CompletableFuture<Outcome> outcome() {
    return outcome;
  }

  /** Launches the attempt on the calling thread, or adopts it. */
  void begin() {
    guarded(
        () -> {
          Optional<Process> launched = execution.launch(detacher);
          if (launched.isPresent()) {
            child = launched.get();
            var unused = launched.get().onExit().thenRunAsync(() -> look(Runnable::run), workers);
          } else {
            look(workers);
          }
          launching = false;
        });
  }

  /** Quick enough for one thread to call on thousands of watches; slow work goes to the workers. */
  void poll(boolean thorough) {
    if (launching || concluding.get()) {
      return;
    }
    Process own = child;
    boolean adopted = own == null || !own.isAlive();
    if (adopted && thorough && execution.isFree()) {
      launching = true;
      guarded(() -> workers.execute(this::begin));
    } else if (thorough || execution.isOverdue() || (adopted && execution.hasExited())) {
      look(workers);
    }
  }

  private void look(Executor concluder) {
    guarded(
        () -> {
          Optional<AttemptEnding> ending = execution.examine();
          if (ending.isPresent() && concluding.compareAndSet(false, true)) {
            concluder.execute(
                () -> guarded(() -> outcome.complete(execution.conclude(ending.get()))));
          }
        });
  }

  private void guarded(Step step) {
    try {
      step.run();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      outcome.completeExceptionally(e);
    }
  }
}
