package dev.sonde.simulators.umbridge;

import dev.sonde.simulators.clock.AwakeClock;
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
 * Applies the time-out to the requests in flight. A server may queue requests and does not say when
 * it starts on one, so a request's clock restarts whenever one that may have been ahead of it ends.
 */
final class RequestTimeouts {
  private static final long POLL_MILLIS = 50;

  private static final class Clock {
    final long sent = AwakeClock.system().nanos();
    long since = sent;
  }

  private final ReadWriteLock isolation = new ReentrantReadWriteLock(true);
  private final Deque<Clock> clocks = new ArrayDeque<>();
  private final Optional<Duration> timeout;
  private final long reorderWindow;

  /**
   * Requests that are sent within {@code reorderWindow} of each other may arrive in either order.
   */
  RequestTimeouts(Optional<Duration> timeout, Duration reorderWindow) {
    this.timeout = timeout;
    this.reorderWindow = reorderWindow.toNanos();
  }

  Lock sendLock(boolean isolated) {
    return isolated ? isolation.writeLock() : isolation.readLock();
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
    return clock.equals(clocks.peekFirst())
        && AwakeClock.system().nanos() - clock.since > allowed.toNanos();
  }

  private synchronized void restartBehind(Clock ended) {
    clocks.stream()
        .filter(clock -> ended.sent - clock.sent < reorderWindow)
        .forEach(clock -> clock.since = AwakeClock.system().nanos());
  }
}
