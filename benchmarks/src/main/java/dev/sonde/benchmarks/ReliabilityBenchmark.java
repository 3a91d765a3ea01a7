package dev.sonde.benchmarks;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.model.probability.ProbabilityEstimate;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.NormalScores;
import dev.sonde.store.SavedAnswer;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The error of a failure probability, and how often its interval holds; live on 4 slots. */
final class ReliabilityBenchmark {
  private static final int SEEDS = 10;

  private ReliabilityBenchmark() {}

  static void run() throws IOException, InterruptedException {
    header();
    for (ReliabilityCase problem : ReliabilityCase.ALL) {
      row(problem, 1, SEEDS);
    }
    System.out.println("OpenTURNS on the model itself; medians of 10 seeds for subset sampling");
    for (ReliabilityCase problem : ReliabilityCase.ALL) {
      peer(problem);
    }
  }

  /** The systems again, from a simulator that gives only their least or greatest margin. */
  static void merged() {
    header();
    ReliabilityCase.ALL.stream()
        .filter(problem -> problem.outputs() > 1)
        .forEach(problem -> row(problem.merged(), 1, SEEDS));
  }

  private static void header() {
    System.out.println(
        "problem           runs  median error  worst  half-width  inside | at half the runs: median error, inside");
  }

  static void row(ReliabilityCase problem, int firstSeed, int lastSeed) {
    List<ProbabilityEstimate> whole = estimates(problem, problem.runs(), firstSeed, lastSeed);
    List<ProbabilityEstimate> half = estimates(problem, problem.runs() / 2, firstSeed, lastSeed);
    System.out.printf(
        "%-17s %-5d %-13.4f %-6.3f %-11.3f %-6d | %.3f, %d%n",
        problem.name(),
        problem.runs(),
        SampleStatistics.median(errors(problem, whole)),
        Arrays.stream(errors(problem, whole)).max().orElseThrow(),
        SampleStatistics.median(
            whole.stream().mapToDouble(ProbabilityEstimate::relativeError).toArray()),
        inside(problem, whole),
        SampleStatistics.median(errors(problem, half)),
        inside(problem, half));
  }

  private static double[] errors(ReliabilityCase problem, List<ProbabilityEstimate> estimates) {
    return estimates.stream()
        .mapToDouble(own -> Math.abs(own.value() / problem.probability() - 1))
        .toArray();
  }

  private static long inside(ReliabilityCase problem, List<ProbabilityEstimate> estimates) {
    return estimates.stream()
        .filter(own -> own.lower() <= problem.probability() && problem.probability() <= own.upper())
        .count();
  }

  static List<ProbabilityEstimate> estimates(
      ReliabilityCase problem, int runs, int firstSeed, int lastSeed) {
    return IntStream.rangeClosed(firstSeed, lastSeed)
        .parallel()
        .mapToObj(
            seed -> {
              CampaignPlan plan =
                  CampaignPlans.of(problem.study("seed=" + seed, "budget.runs=" + runs));
              return VirtualCluster.runNumbered(
                  plan,
                  problem.margins(),
                  (folder, journal) ->
                      SavedAnswer.read(folder, plan.answerKey(), ReliabilityAnswer.class)
                          .orElseThrow()
                          .estimate());
            })
        .toList();
  }

  private static void peer(ReliabilityCase problem) throws IOException, InterruptedException {
    InputSpace space = problem.study().space();
    NormalScores law = new NormalScores(space);
    CondaPeers.openTurns(
            scores ->
                problem.margin(
                    space.fromUnit(law.point(scores)).values().stream()
                        .mapToDouble(x -> x)
                        .toArray()),
            space.dimension(),
            SEEDS)
        .ifPresent(
            rows -> {
              ToDoubleFunction<double[]> error =
                  row -> Math.abs(row[0] / problem.probability() - 1);
              List<double[]> subsets = rows.subList(1, rows.size());
              System.out.printf(
                  "%-17s FORM: error %.3f, %.0f runs; subset sampling: error %.3f, %.0f runs%n",
                  problem.name(),
                  error.applyAsDouble(rows.get(0)),
                  rows.get(0)[1],
                  SampleStatistics.median(subsets.stream().mapToDouble(error).toArray()),
                  SampleStatistics.median(subsets.stream().mapToDouble(row -> row[1]).toArray()));
            });
  }
}
