package dev.sonde.engine.recording;

import dev.sonde.simulators.Outcome;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.util.function.Consumer;

/**
 * Decides what the end of an attempt means for its run: an end too, or another attempt.
 *
 * @param retries how often a run that fails is tried again
 */
record RetryPolicy(int retries, StudyFolder folder, Consumer<String> notices) {
  /** An attempt that vanishes this often is taken to be killing itself. */
  private static final int MOST_VANISHINGS = 3;

  /** {@code stopped} says whether the study is, in which case nothing is tried again. */
  Run after(Run run, Outcome outcome, boolean stopped) {
    if (outcome instanceof Outcome.Failed
        && !stopped
        && !run.isRemote()
        && StudyFolder.isFull(folder.path())) {
      notices.accept(
          "Run %d failed on a full disk, which is not held against it.".formatted(run.number()));
      return run.withNextAttempt(false);
    }
    if (outcome instanceof Outcome.Succeeded success) {
      return run.madeAt(success.rounded()).succeeded(success.outputs(), success.finished());
    }
    if (outcome instanceof Outcome.Failed failure) {
      if (run.retries() >= retries || stopped) {
        return run.failed(failure.reason(), failure.errorOutput(), failure.finished());
      }
      notices.accept(
          "Run %d failed (%s); trying it again.".formatted(run.number(), failure.reason()));
      return run.withNextAttempt(true);
    }
    if (outcome instanceof Outcome.Cancelled || stopped) {
      return run.cancelled(stopped, outcome.finished());
    }
    if (run.attempts() - run.retries() > MOST_VANISHINGS) {
      return run.failed(
          "it was killed or lost again and again, and left no exit status", "", outcome.finished());
    }
    notices.accept(
        "Run %d %s; starting it again."
            .formatted(
                run.number(),
                run.isRemote()
                    ? "has no result from " + run.worker()
                    : ((Outcome.Vanished) outcome).how()));
    return run.withNextAttempt(false);
  }
}
