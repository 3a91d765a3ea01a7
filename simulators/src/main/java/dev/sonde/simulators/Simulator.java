package dev.sonde.simulators;

import java.util.concurrent.CompletableFuture;

/** Starts, finds again and cancels simulations. Any thread may call it, and calls may block. */
public interface Simulator extends AutoCloseable {
  /**
   * Starts the attempt, unless an earlier process did: then it is adopted if it still runs, and
   * collected if it has ended. However often this is called, an attempt is simulated at most once.
   *
   * <p>Whatever the simulator does wrong is an {@link Outcome}. The future fails only for a fault
   * on sonde's side, such as a full disk, and the attempt can then be asked for again.
   */
  CompletableFuture<Outcome> run(Attempt attempt);

  /**
   * Ends the attempt and all that it started, and returns how it ended: with its own result if it
   * had one already. Starts nothing. The future from {@link #run} completes with the same outcome.
   */
  Outcome cancel(Attempt attempt);

  /** Stops watching. Simulations go on, for a later process to adopt. */
  @Override
  void close();
}
