package dev.sonde.benchmarks;

import dev.sonde.model.sampling.Seed;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;

/**
 * A test function as a simulator whose runs take a log-normal number of days, on a clock that jumps
 * to the next result as soon as every slot is taken. Its output is called y.
 */
final class VirtualCluster implements Simulator {
  private record Job(double endsAt, double y, CompletableFuture<Outcome> outcome) {}

  private final TestFunction function;
  private final int slots;
  private final Seed seed;
  private final PriorityQueue<Job> out =
      new PriorityQueue<>(Comparator.comparingDouble(Job::endsAt));
  private int runsLeft;
  private double now;

  VirtualCluster(TestFunction function, int slots, int runs, Seed seed) {
    this.function = function;
    this.slots = slots;
    this.runsLeft = runs;
    this.seed = seed;
  }

  @Override
  public synchronized CompletableFuture<Outcome> run(Attempt attempt) {
    Job job =
        new Job(
            now + Samples.runTime(seed, attempt.run()),
            function.at().applyAsDouble(function.space().toUnit(attempt.inputs())),
            new CompletableFuture<>());
    out.add(job);
    runsLeft--;
    while (out.size() == slots || (runsLeft == 0 && !out.isEmpty())) {
      Job next = out.remove();
      now = next.endsAt;
      next.outcome.complete(
          new Outcome.Succeeded(Map.of("y", next.y), Instant.now().plus(Duration.ofDays(1))));
    }
    return job.outcome;
  }

  @Override
  public Outcome cancel(Attempt attempt) {
    return new Outcome.Cancelled(Instant.now());
  }

  @Override
  public void close() {}
}
