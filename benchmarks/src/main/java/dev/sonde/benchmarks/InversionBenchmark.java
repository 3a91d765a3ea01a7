package dev.sonde.benchmarks;

import dev.sonde.config.study.Study;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import java.util.ArrayList;
import java.util.List;

/** The distance to the exact posterior after each design, through the real loop. */
final class InversionBenchmark {
  private static final int SEEDS = 10;

  private InversionBenchmark() {}

  static void river() {
    heading();
    row(InversionCase.RIVER, "hypercube of 200", 200, 200, 1);
    row(InversionCase.RIVER, "hypercube of 20", 20, 20, SEEDS);
    for (String criterion : List.of("ecd", "wimse")) {
      String key = "goal.criterion=" + criterion;
      row(
          InversionCase.RIVER,
          criterion + ", 10 + 10, batch = 1",
          10,
          20,
          SEEDS,
          key,
          "goal.batch=1");
      row(
          InversionCase.RIVER,
          criterion + ", 10 + 10, live on 4",
          10,
          20,
          SEEDS,
          key,
          "simulator.slots=4");
    }
  }

  static void toy() {
    heading();
    String apart = "goal.emulator-error=independent";
    row(InversionCase.TOY, "hypercube of 200", 200, 200, 1);
    row(InversionCase.TOY, "ecd, 5 + 5, batch = 1", 5, 10, SEEDS, "goal.batch=1");
    row(InversionCase.TOY, "ecd, 5 + 5, live on 4", 5, 10, SEEDS, "simulator.slots=4");
    System.out.println("with independent errors:");
    row(InversionCase.TOY, "hypercube of 10", 10, 10, SEEDS, apart);
    row(InversionCase.TOY, "ecd, 5 + 5, batch = 1", 5, 10, SEEDS, apart, "goal.batch=1");
    row(InversionCase.TOY, "ecd, 5 + 5, live on 4", 5, 10, SEEDS, apart, "simulator.slots=4");
    row(
        InversionCase.TOY,
        "wimse, 5 + 5, batch = 1",
        5,
        10,
        SEEDS,
        apart,
        "goal.batch=1",
        "goal.criterion=wimse");
  }

  private static void heading() {
    System.out.printf(
        "%-30s seeds  median distance (least, most)  shift  converged  seconds%n", "design");
  }

  static void row(
      InversionCase problem, String label, int initial, int runs, int seeds, String... keys) {
    long started = System.nanoTime();
    List<InversionAnswer> answers = new ArrayList<>();
    for (int seed = 1; seed <= seeds; seed++) {
      List<String> overrides =
          new ArrayList<>(
              List.of("seed=" + seed, "budget.initial=" + initial, "budget.runs=" + runs));
      overrides.addAll(initial == runs ? List.of("goal.batch=" + runs) : List.of());
      overrides.addAll(List.of(keys));
      answers.add(answer(problem, problem.study(overrides)));
    }
    double[] distances = answers.stream().mapToDouble(problem::distance).sorted().toArray();
    System.out.printf(
        "%-30s %-6d %.3f (%.3f, %.3f)            %-6.3f %-10d %.0f%n",
        label,
        seeds,
        SampleStatistics.median(distances),
        distances[0],
        distances[seeds - 1],
        SampleStatistics.median(answers.stream().mapToDouble(InversionAnswer::shift).toArray()),
        answers.stream().filter(InversionAnswer::converged).count(),
        (System.nanoTime() - started) / 1e9 / seeds);
  }

  private static InversionAnswer answer(InversionCase problem, Study study) {
    return VirtualCluster.run(
        CampaignPlans.of(study),
        problem.simulator(),
        (folder, journal) ->
            StoredAnswers.saved(folder, study, InversionAnswer.class).orElseThrow());
  }
}
