package dev.sonde.benchmarks;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.store.SavedAnswer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Optimisation beside BoTorch's defaults, and live beside batches; medians of 10 seeds. */
final class OptimisationBenchmark {
  private static final int SEEDS = 10;
  private static final int SLOTS = 8;

  /** {@code points} are in the order of the runs. */
  private record Campaign(double[][] points, OptimisationAnswer answer) {}

  private OptimisationBenchmark() {}

  /** One run at a time, as BoTorch makes them. */
  static void gaps() {
    System.out.println(
        "problem        inputs runs  gap        BoTorch's  ratio  gains stated, and true");
    double logs = 0;
    for (OptimisationCase problem : OptimisationCase.ONE_OBJECTIVE) {
      logs += Math.log(compare(problem));
    }
    System.out.printf(
        "geometric mean %.2f%n", Math.exp(logs / OptimisationCase.ONE_OBJECTIVE.size()));
    OptimisationCase.TWO_OBJECTIVES.forEach(OptimisationBenchmark::compare);
  }

  private static double compare(OptimisationCase problem) {
    List<Campaign> own = seeds(seed -> run(problem, seed, problem.runs(), "goal.batch=1"));
    double gap = median(own, campaign -> problem.gap(campaign.points));
    double peer =
        median(
            seeds(seed -> BoTorchRuns.of(problem, seed)),
            points -> points.map(problem::gap).orElse(Double.NaN));
    List<Campaign> stating =
        own.stream()
            .filter(
                campaign -> campaign.answer.doubts().isEmpty() && campaign.answer.gain() != null)
            .toList();
    System.out.printf(
        "%-14s %-6d %-5d %-10.3g %-10.3g %-6.2f %d, %d%n",
        problem.name(),
        problem.dimension(),
        problem.runs(),
        gap,
        peer,
        gap / peer,
        stating.size(),
        stating.stream().filter(campaign -> statedTruly(problem, campaign)).count());
    return gap / peer;
  }

  /** Whether the gap is within the gain that was stated as the most, or is too small to count. */
  private static boolean statedTruly(OptimisationCase problem, Campaign campaign) {
    double gap = problem.gap(campaign.points);
    double upper = Objects.requireNonNull(campaign.answer.gain()).upper();
    return problem.objectives() == 1
        ? gap <= Math.max(upper, problem.leastGap())
        : gap <= upper * (problem.optimum() - gap);
  }

  /**
   * When a live study's median gap reaches the one that batches end with, as a share of their time.
   */
  static void live() {
    System.out.println(
        "problem        runs  the batches' gap  live needs this share of their time");
    for (OptimisationCase problem :
        List.of(OptimisationCase.BRANIN, OptimisationCase.GRAMACY, OptimisationCase.HARTMANN)) {
      int runs = SLOTS * (int) Math.ceil((double) problem.runs() / SLOTS);
      String opening = "budget.initial=" + SLOTS * (1 + problem.dimension() / 4);
      double wanted =
          median(
              seeds(seed -> run(problem, seed, runs, opening, "goal.batch=" + SLOTS)),
              campaign -> problem.gap(campaign.points));
      // Live runs are not held up, so more of them fit into less time.
      List<Campaign> live = seeds(seed -> run(problem, seed, runs * 7 / 4, opening));
      double share =
          IntStream.rangeClosed(1, 100)
              .mapToDouble(percent -> percent / 100.0)
              .filter(
                  own ->
                      median(
                              seeds(seed -> endedBy(own * batchTime(seed, runs), seed, live)),
                              problem::gap)
                          <= wanted)
              .findFirst()
              .orElse(Double.NaN);
      System.out.printf("%-14s %-5d %-17.3g %.2f%n", problem.name(), runs, wanted, share);
    }
  }

  private static double batchTime(int seed, int runs) {
    return IntStream.range(0, runs / SLOTS)
        .mapToDouble(
            batch ->
                IntStream.rangeClosed(batch * SLOTS + 1, (batch + 1) * SLOTS)
                    .mapToDouble(run -> SampleStatistics.runTime(new Seed(seed), run))
                    .max()
                    .orElseThrow())
        .sum();
  }

  /** Each run took the first slot that was free. */
  private static double[][] endedBy(double time, int seed, List<Campaign> bySeed) {
    PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(SLOTS, 0.0));
    List<double[]> ended = new ArrayList<>();
    double[][] points = bySeed.get(seed - 1).points;
    for (int i = 0; i < points.length; i++) {
      double end = free.remove() + SampleStatistics.runTime(new Seed(seed), i + 1);
      free.add(end);
      if (end <= time) {
        ended.add(points[i]);
      }
    }
    return ended.toArray(double[][]::new);
  }

  /**
   * The CPU time of each of runs 91 to 110 on Hartmann's function, given BoTorch's earlier runs.
   */
  static void cost() throws IOException, InterruptedException {
    OptimisationCase problem = OptimisationCase.HARTMANN;
    Optional<List<CondaPeers.TimedRun>> peer = CondaPeers.botorch(problem, 110, 1);
    if (peer.isEmpty()) {
      return;
    }
    List<CondaPeers.TimedRun> counted = peer.get().subList(90, 110);
    System.out.printf(
        "BoTorch: fit %.3f s, proposal %.3f s%n",
        counted.stream().mapToDouble(CondaPeers.TimedRun::fit).average().orElseThrow(),
        counted.stream().mapToDouble(CondaPeers.TimedRun::proposal).average().orElseThrow());
    CampaignPlan plan = plan(problem, 1, 110);
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    RunResults results = RunResults.NONE;
    Optional<IncrementalTask<TrainingSet, EmulatorFit>> chain = Optional.empty();
    long fitting = 0;
    long proposing = 0;
    for (CondaPeers.TimedRun run : peer.get().subList(0, 109)) {
      int count = results.size() + 1;
      results =
          results.with(
              List.of(new RunResults.Result(count, run.point(), problem.at().apply(run.point()))));
      TrainingSet data = results.output(0).orElseThrow();
      long began = clock.getCurrentThreadCpuTime();
      chain =
          Optional.of(
              chain
                  .map(last -> last.carriedTo(data))
                  .orElseGet(() -> Analysis.chain(plan, 0, data))
                  .settle(Parallel.SERIAL));
      Snapshot snapshot =
          new Snapshot(
              results, List.of(chain.get().result(Parallel.SERIAL)), Optional.empty(), count);
      long fitted = clock.getCurrentThreadCpuTime();
      Proposal.of(
          plan.goal().criterion(),
          new AcquisitionContext(plan.space(), snapshot, new double[0][], new double[0][]),
          new Seed(count));
      fitting += count < 90 ? 0 : fitted - began;
      proposing += count < 90 ? 0 : clock.getCurrentThreadCpuTime() - fitted;
    }
    System.out.printf(
        "sonde:   fit %.3f s, proposal %.3f s%n",
        fitting / 1e9 / counted.size(), proposing / 1e9 / counted.size());
  }

  private static <T> List<T> seeds(IntFunction<T> task) {
    return IntStream.rangeClosed(1, SEEDS).parallel().mapToObj(task).toList();
  }

  private static <T> double median(List<T> all, ToDoubleFunction<T> figure) {
    return SampleStatistics.median(all.stream().mapToDouble(figure).toArray());
  }

  private static Campaign run(OptimisationCase problem, int seed, int runs, String... keys) {
    CampaignPlan plan = plan(problem, seed, runs, keys);
    return VirtualCluster.runNumbered(
        plan,
        problem.at(),
        (folder, journal) ->
            new Campaign(
                journal.runs().stream()
                    .map(run -> plan.space().toUnit(run.inputs()))
                    .toArray(double[][]::new),
                SavedAnswer.read(folder, plan.answerKey(), OptimisationAnswer.class)
                    .orElseThrow()));
  }

  /** BoTorch is given the reference corner, so sonde has it too, as limits on the objectives. */
  private static CampaignPlan plan(OptimisationCase problem, int seed, int runs, String... keys) {
    int objectives = problem.objectives();
    return CampaignPlans.of(
        StudyFile.inProcess(
            """
            name = problem, seed = %d, budget.runs = %d, simulator.slots = %d
            inputs = %s
            outputs = %s
            goal { type = optimise, minimise = %s, constraints = %s }
            """
                .formatted(
                    seed,
                    runs,
                    SLOTS,
                    items(0, problem.dimension(), "{ name = x%d, range = [0, 1] }"::formatted),
                    items(0, problem.outputs(), "{ name = y%d }"::formatted),
                    items(0, objectives, "y%d"::formatted),
                    items(
                        objectives == 1 ? 1 : 0,
                        problem.outputs(),
                        j ->
                            "{ output = y%d, upper = %s }"
                                .formatted(j, j < objectives ? problem.reference()[j] : 0))),
            List.of(keys)));
  }

  private static List<String> items(int from, int to, IntFunction<String> item) {
    return IntStream.range(from, to).mapToObj(item).toList();
  }
}
