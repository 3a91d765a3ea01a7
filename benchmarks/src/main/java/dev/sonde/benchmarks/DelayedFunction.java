package dev.sonde.benchmarks;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;

/** A test function as a simulator with the output y, that takes so many seconds for each run. */
record DelayedFunction(TestFunction function, IntToDoubleFunction seconds) implements Simulator {
  @Override
  public CompletableFuture<Outcome> run(Attempt attempt) {
    double y = function.at().applyAsDouble(function.space().toUnit(attempt.inputs()));
    long millis = Math.round(1000 * seconds.applyAsDouble(attempt.run()));
    return CompletableFuture.supplyAsync(
        () -> new Outcome.Succeeded(Map.of("y", y), Instant.now()),
        CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS));
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    return new Outcome.Cancelled(Instant.now());
  }

  @Override
  public void close() {}
}
