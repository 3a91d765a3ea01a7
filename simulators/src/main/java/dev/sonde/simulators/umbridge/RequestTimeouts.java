package dev.sonde.simulators.umbridge;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * The requests in flight, and their clocks. A server may take one at a time and does not say when
 * it starts on one, so a clock starts again whenever a request that may have been ahead has ended.
 */
final class RequestTimeouts {
  private static final long POLL_MILLIS = 50;

  private static final class Clock {
    final long sent = System.nanoTime();
    long since = sent;
  }

  private final ReadWriteLock turns = new ReentrantReadWriteLock(true);
  private final Deque<Clock> clocks = new ArrayDeque<>();
  private final Optional<Duration> timeout;
  private final long tie;

  /** Requests that are sent within {@code tie} of each other may arrive in either order. */
  RequestTimeouts(Optional<Duration> timeout, Duration tie) {
    this.timeout = timeout;
    this.tie = tie.toNanos();
  }

  Lock turn(boolean alone) {
    return alone ? turns.writeLock() : turns.readLock();
  }

  <T> T await(CompletableFuture<T> reply)
      throws ExecutionException, InterruptedException, TimeoutException {
    if (timeout.isEmpty()) {
      return reply.get();
    }
    Clock clock = start();
    // Also after a time-out: the server has been busy with it until then.
    CompletableFuture<T> noted = reply.whenComplete((value, failure) -> restartBehind(clock));
    try {
      while (true) {
        try {
          return noted.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (hasRunOut(clock, timeout.get())) {
            restartBehind(clock);
            throw e;
          }
        }
      }
    } finally {
      stop(clock);
    }
  }

  private synchronized Clock start() {
    Clock clock = new Clock();
    clocks.addLast(clock);
    return clock;
  }

  private synchronized void stop(Clock clock) {
    clocks.remove(clock);
  }

  private synchronized boolean hasRunOut(Clock clock, Duration allowed) {
    return clock.equals(clocks.peekFirst()) && System.nanoTime() - clock.since > allowed.toNanos();
  }

  private synchronized void restartBehind(Clock ended) {
    clocks.stream()
        .filter(clock -> ended.sent - clock.sent < tie)
        .forEach(clock -> clock.since = System.nanoTime());
  }
}
