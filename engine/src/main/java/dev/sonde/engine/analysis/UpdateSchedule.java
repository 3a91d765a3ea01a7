package dev.sonde.engine.analysis;

import dev.sonde.engine.CampaignPlan;
import java.time.Duration;

/**
 * Decides when the emulators take in new results, and when they are refitted. While results are
 * few, or in lock-step, both happen at once. With many, both cost in proportion to their number, so
 * they wait for more results; the cost for each result then stays the same. For one thread.
 */
public final class UpdateSchedule {
  /** How often {@link #onTick} is to be called. */
  public static final Duration TICK = Duration.ofMillis(500);

  private static final int ALWAYS_REFITTED = 200;
  private static final int ALWAYS_CONDITIONED = 1_000;
  private static final double REFIT_GROWTH = 1.05;
  private static final double CONDITIONING_GROWTH = 1.01;

  /** However slowly the results grow, they are conditioned in after so many ticks. */
  private static final int MOST_TICKS = 10;

  /** After so many ticks with no result, nothing waits. */
  private static final int QUIET_TICKS = 2;

  private final boolean live;
  private int ticksSinceResult = QUIET_TICKS;
  private int ticksSinceUpdate;
  private int refittedAt;

  public UpdateSchedule(CampaignPlan plan) {
    live = plan.batch().isEmpty();
  }

  public void onResult() {
    ticksSinceResult = 0;
  }

  public void onTick() {
    ticksSinceResult = Math.min(QUIET_TICKS, ticksSinceResult + 1);
    ticksSinceUpdate = Math.min(MOST_TICKS, ticksSinceUpdate + 1);
  }

  /**
   * Whether emulators that have {@code seen} so many of the results are to take in the rest now. If
   * so, they count as doing it.
   */
  public boolean beginUpdate(int seen, int results) {
    boolean due =
        isPrompt()
            || results <= ALWAYS_CONDITIONED
            || results >= CONDITIONING_GROWTH * seen
            || ticksSinceUpdate == MOST_TICKS;
    ticksSinceUpdate = due ? 0 : ticksSinceUpdate;
    return due;
  }

  /** The same for a refit to so many results. */
  public boolean beginRefit(int results) {
    boolean due = isPrompt() || results <= ALWAYS_REFITTED || results >= REFIT_GROWTH * refittedAt;
    refittedAt = due ? results : refittedAt;
    return due;
  }

  private boolean isPrompt() {
    return !live || ticksSinceResult == QUIET_TICKS;
  }
}
