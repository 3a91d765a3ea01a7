package dev.sonde.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** A simulator whose attempts end when the test says so, or at once by a rule. */
final class ManualSimulator implements Simulator {
  private final Map<Attempt, CompletableFuture<Outcome>> outcomes = new ConcurrentHashMap<>();
  private final BlockingQueue<Attempt> started = new LinkedBlockingQueue<>();
  private final AtomicInteger launches = new AtomicInteger();
  private final AtomicInteger faults = new AtomicInteger();
  private volatile Function<Attempt, Outcome> rule;

  static Outcome success(Attempt attempt) {
    return new Outcome.Succeeded(
        Map.of("y", Math.sin(4 * attempt.inputs().get("a")) + attempt.inputs().get("b")),
        Instant.now());
  }

  static Outcome failure(Attempt attempt) {
    return new Outcome.Failed("exit status 3", "attempt " + attempt.number(), Instant.now());
  }

  Attempt next() throws InterruptedException {
    Attempt attempt = started.poll(60, TimeUnit.SECONDS);
    assertThat(attempt).as("the next launch").isNotNull();
    return attempt;
  }

  /** So many of the next calls fail, as on a network disk. */
  void failingCalls(int count) {
    faults.set(count);
  }

  private void mayFail() {
    if (faults.getAndDecrement() > 0) {
      throw new UncheckedIOException(new IOException("Stale file handle"));
    }
  }

  int launches() {
    return launches.get();
  }

  void release(Attempt attempt) {
    outcomes.get(attempt).complete(success(attempt));
  }

  /** Ends those that are out, and all later ones. */
  ManualSimulator answering(Function<Attempt, Outcome> answer) {
    rule = answer;
    outcomes.forEach((attempt, outcome) -> outcome.complete(answer.apply(attempt)));
    return this;
  }

  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    mayFail();
    CompletableFuture<Outcome> outcome =
        outcomes.computeIfAbsent(attempt, key -> new CompletableFuture<>());
    launches.incrementAndGet();
    started.add(attempt);
    if (rule != null) {
      outcome.complete(rule.apply(attempt));
    }
    return outcome;
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    mayFail();
    return new Outcome.Cancelled(Instant.now());
  }

  @Override
  public void close() {}
}
