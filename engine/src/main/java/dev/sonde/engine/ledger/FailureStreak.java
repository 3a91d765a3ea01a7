package dev.sonde.engine.ledger;

import dev.sonde.store.Run;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The simulator's failures since its last success, which tell a broken simulator from bad inputs.
 * Results that are told do not count either way, since they were made elsewhere.
 */
final class FailureStreak {
  /** Failures in a row that halt a study before any success. */
  private static final int FALSE_START = 5;

  /** Those that halt it later. */
  private static final int BREAKDOWN = 12;

  private final Set<Integer> failures = new HashSet<>();

  /** A streak from before a restart halts nothing by itself: the simulator may have been mended. */
  private boolean grownSinceStart;

  FailureStreak(List<Run> journalled) {
    journalled.stream()
        .filter(run -> run.finished().isPresent())
        .sorted(Comparator.comparing(run -> run.finished().orElseThrow()))
        .forEach(this::ended);
    grownSinceStart = false;
  }

  void enter(Optional<Run> before, Run run) {
    if (before.filter(last -> last.status() != Run.Status.RUNNING).isEmpty()) {
      ended(run);
    } else if (run.status() == Run.Status.SUCCEEDED) {
      failures.remove(run.number()); // Its field has turned out to be sound.
    }
  }

  private void ended(Run run) {
    if (run.attempts() == 0) {
      return;
    }
    if (run.status() == Run.Status.SUCCEEDED || run.outage()) {
      failures.clear();
    } else if (run.status() == Run.Status.FAILED) {
      failures.add(run.number());
      grownSinceStart = true;
    }
  }

  boolean contains(Run run) {
    return failures.contains(run.number());
  }

  /** Why the simulator is taken to be broken, if it is. The counts are of the whole study. */
  Optional<String> outage(int succeeded, int failed, boolean budgetSpent) {
    int length = failures.size();
    if (succeeded == 0
        && ((grownSinceStart && length >= FALSE_START) || (failed > 0 && budgetSpent))) {
      return Optional.of("no run has succeeded, and %d failed".formatted(failed));
    }
    // With the budget spent, no later success can show that a shorter streak was only bad luck.
    boolean broken =
        (grownSinceStart && length >= BREAKDOWN)
            || (budgetSpent && length >= FALSE_START && length > succeeded / 4);
    return broken ? Optional.of("the last %d runs all failed".formatted(length)) : Optional.empty();
  }
}
