package dev.sonde.benchmarks;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.WorkerPool;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.compute.Seed;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A function as a simulator whose runs take a log-normal number of days, on a clock that jumps to
 * the next result as soon as every slot is taken.
 */
final class VirtualCluster implements Simulator {
  private record Job(double endsAt, Attempt attempt, CompletableFuture<Outcome> outcome) {}

  private final UnaryOperator<Map<String, Double>> function;
  private final Function<Map<String, Double>, Map<String, double[]>> fields;
  private final int slots;
  private final Seed seed;
  private final PriorityQueue<Job> out =
      new PriorityQueue<>(Comparator.comparingDouble(Job::endsAt));
  private int runsLeft;
  private double now;

  private VirtualCluster(
      UnaryOperator<Map<String, Double>> function,
      Function<Map<String, Double>, Map<String, double[]>> fields,
      CampaignPlan plan) {
    this.function = function;
    this.fields = fields;
    // In lock-step the order of the results changes nothing, so each run can end at once.
    slots = plan.batch().isPresent() ? 1 : plan.slots();
    runsLeft = plan.budget().runs();
    seed = plan.seed();
  }

  /** For a function of the inputs in their order, whose outputs are named y0, y1 and so on. */
  static <T> T runNumbered(
      CampaignPlan plan,
      UnaryOperator<double[]> function,
      BiFunction<StudyFolder, Journal, T> read) {
    return run(
        plan,
        inputs -> {
          double[] values =
              function.apply(
                  plan.space().inputs().stream()
                      .mapToDouble(input -> input.valueIn(inputs))
                      .toArray());
          return IntStream.range(0, values.length)
              .boxed()
              .collect(Collectors.toMap(j -> "y" + j, j -> values[j]));
        },
        read);
  }

  /** Runs the plan in a scratch folder, and gives what is read from it. */
  static <T> T run(
      CampaignPlan plan,
      UnaryOperator<Map<String, Double>> function,
      BiFunction<StudyFolder, Journal, T> read) {
    return run(plan, function, inputs -> Map.of(), read);
  }

  static <T> T run(
      CampaignPlan plan,
      UnaryOperator<Map<String, Double>> function,
      Function<Map<String, Double>, Map<String, double[]>> fields,
      BiFunction<StudyFolder, Journal, T> read) {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      StudyFolder folder = StudyFolder.create(scratch.path());
      try (JournalLease lock = folder.lock();
          Journal journal = folder.writeJournal(lock)) {
        Campaign.run(
            plan,
            folder,
            journal,
            new VirtualCluster(function, fields, plan),
            WorkerPool.NONE,
            event -> {});
        return read.apply(folder, journal);
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public synchronized CompletableFuture<Outcome> run(Attempt attempt) {
    Job job =
        new Job(
            now + SampleStatistics.runTime(seed, attempt.run()),
            attempt,
            new CompletableFuture<>());
    out.add(job);
    runsLeft--;
    while (out.size() == slots || (runsLeft == 0 && !out.isEmpty())) {
      Job next = out.remove();
      now = next.endsAt;
      next.outcome.complete(
          new Outcome.Succeeded(
              function.apply(next.attempt.inputs()),
              fields.apply(next.attempt.inputs()),
              Instant.now().plus(Duration.ofDays(1))));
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
