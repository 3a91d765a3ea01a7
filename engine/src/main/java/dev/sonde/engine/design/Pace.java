package dev.sonde.engine.design;

import java.time.Duration;

/**
 * How fast a live study's slots free up, and so how long one may wait and how many proposals must
 * stand ready.
 *
 * @param typicalRun zero until a run has succeeded
 */
public record Pace(int slots, Duration typicalRun) {
  private static final int RUNS_PER_WAIT = 100;

  /** No analysis is done sooner than this, so a shorter wait would be wasted. */
  private static final Duration SHORTEST_WAIT = Duration.ofMillis(50);

  /**
   * Runs that are shorter cost less than their analysis, so it is the analysis that sets the pace.
   */
  private static final Duration BRIEF_RUN = Duration.ofMillis(200);

  /** Roughly what a criterion's full search takes. */
  private static final Duration SEARCH = Duration.ofSeconds(1);

  /** Short runs end in bursts, so more than one proposal stands ready for them. */
  private static final int RESERVE = 3;

  /** With fewer slots, brief runs each get a full search. */
  private static final int MANY_SLOTS = 32;

  /**
   * The stock lasts this many times as long as a batch takes to compute, and is topped up at half.
   */
  private static final int BATCHES_IN_HAND = 6;

  /** How long a free slot waits for the analysis of the latest result. */
  Duration patience() {
    return typicalRun.dividedBy(RUNS_PER_WAIT);
  }

  /** Whether a slot gains nothing by waiting for the next fit. */
  boolean isHurried() {
    return patience().compareTo(SHORTEST_WAIT) < 0;
  }

  boolean isBrief() {
    return typicalRun.compareTo(BRIEF_RUN) < 0;
  }

  /** How many proposals to keep ready, if a batch takes so long to compute. */
  int stock(Duration batchTime) {
    int least = Math.min(slots, isHurried() ? RESERVE : 1);
    if (typicalRun.isZero() || (isBrief() && slots < MANY_SLOTS)) {
      return least;
    }
    double freed = slots * (double) batchTime.toNanos() / typicalRun.toNanos();
    return (int) Math.max(least, Math.min(slots, BATCHES_IN_HAND * freed));
  }

  /** Whether so many proposals are better computed as one batch than each by a full search. */
  boolean callsForBatch(int count) {
    if (isBrief()) {
      return count > RESERVE && slots >= MANY_SLOTS;
    }
    return count > 1 && SEARCH.multipliedBy(count).compareTo(patience()) > 0;
  }
}
