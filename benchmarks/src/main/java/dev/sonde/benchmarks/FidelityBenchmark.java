package dev.sonde.benchmarks;

import static java.lang.Math.exp;
import static java.lang.Math.sin;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.structure.EmulatorFitting;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A cheap and a dear version of a function, with the cost ratio 20, beside dear runs alone at the
 * same cost, and beside SMT's MFK on the same runs. Runs are chosen in batches under {@code map},
 * and every set of runs then gets the default fit.
 */
final class FidelityBenchmark {
  private static final int SEEDS = 10;
  private static final int RATIO = 20;
  private static final int BATCH = 4;

  /** {@code budget} is in dear runs. */
  private record Pair(TestFunction dear, ToDoubleFunction<double[]> cheap, int budget) {}

  /** Currin's and the borehole's cheap versions are the usual ones of the literature. */
  private static final List<Pair> PAIRS =
      List.of(
          new Pair(TestFunction.CURRIN, FidelityBenchmark::cheapCurrin, 16),
          new Pair(
              new TestFunction("oscillator", 3, u -> oscillator(u, 20 * RATIO)),
              u -> oscillator(u, 20),
              20),
          new Pair(
              new TestFunction("Hartmann-3", 3, u -> hartmann(u, 0)), u -> hartmann(u, 0.1), 20),
          new Pair(TestFunction.BOREHOLE, u -> TestFunction.borehole(u, 5, 1.5), 20));

  private FidelityBenchmark() {}

  static void run() throws IOException, InterruptedException {
    System.out.println("Median test RMSE of " + SEEDS + " seeds, and the ratios of those medians");
    System.out.println(
        "function    dear alone  both      ratio  coverage  to MFK  useless: ratio  cost wasted");
    for (Pair pair : PAIRS) {
      compare(pair);
    }
  }

  private static void compare(Pair pair) throws IOException, InterruptedException {
    TestFunction dear = pair.dear;
    TrainingSet test = dear.testSet();
    TrainingSet topTest =
        new TrainingSet(
            Arrays.stream(test.points()).map(u -> Vectors.join(u, 0.75)).toArray(double[][]::new),
            test.values());
    ToDoubleFunction<double[]> useless =
        u ->
            dear.at()
                .applyAsDouble(
                    Arrays.stream(u)
                        .map(x -> 0.5 + 0.5 * sin(40 * Arrays.stream(u).sum() * (1 + x)))
                        .toArray());
    double[][] figures = new double[5][SEEDS];
    TrainingSet[] tables = new TrainingSet[SEEDS];
    IntStream.range(0, SEEDS)
        .parallel()
        .forEach(
            i -> {
              figures[0][i] = design(pair, Optional.empty(), i + 1).score(test).rmse();
              Design both = design(pair, Optional.of(pair.cheap), i + 1);
              tables[i] = both.runs;
              TestScore score = both.score(topTest);
              figures[1][i] = score.rmse();
              figures[2][i] = score.coverage();
              Design misled = design(pair, Optional.of(useless), i + 1);
              figures[3][i] = misled.score(topTest).rmse();
              figures[4][i] =
                  (double)
                          misled
                              .study
                              .space()
                              .fidelity()
                              .orElseThrow()
                              .counts(misled.runs.points())[0]
                      / RATIO
                      / pair.budget;
            });
    double[] medians = Arrays.stream(figures).mapToDouble(SampleStatistics::median).toArray();
    System.out.printf(
        "%-11s %-11.3g %-9.3g %-6.2f %-9.2f %-7s %-15.2f %.0f%%%n",
        dear.name(),
        medians[0],
        medians[1],
        medians[1] / medians[0],
        medians[2],
        CondaPeers.errors("mfk", List.of(tables), topTest)
            .map(errors -> TextFormat.rounded(medians[1] / SampleStatistics.median(errors), 2))
            .orElse("-"),
        medians[3] / medians[0],
        100 * medians[4]);
  }

  private record Design(Study study, TrainingSet runs) {
    TestScore score(TrainingSet test) {
      return TestScore.of(
          EmulatorFitting.of(
                  EmulatorSettings.AUTO.with(study.space().categories()),
                  new Seed(study.seed()),
                  runs)
              .settle(Parallel.SERIAL)
              .result(Parallel.SERIAL)
              .emulator(),
          test);
    }
  }

  private static Design design(Pair pair, Optional<ToDoubleFunction<double[]>> cheap, int seed) {
    InputSpace cube = pair.dear.space();
    Study study =
        StudyFile.inProcess(
            """
            name = pair
            seed = %d
            inputs = [%s%s]
            outputs = [{ name = y }]
            emulator.inference = map
            budget { %s }
            goal.batch = %d
            """
                .formatted(
                    seed,
                    cube.names().stream()
                        .map("{ name = %s, range = [0, 1] }"::formatted)
                        .collect(Collectors.joining(", ")),
                    cheap.isEmpty()
                        ? ""
                        : ", { name = level, levels = [0, 1], fidelity = true, costs = [1, %d] }"
                            .formatted(RATIO),
                    cheap.isEmpty()
                        ? "runs = " + pair.budget
                        : "runs = %d, cost = %d"
                            .formatted(3 * pair.budget + 12, RATIO * pair.budget),
                    BATCH),
            List.of());
    CampaignPlan plan = CampaignPlans.of(study);
    return new Design(
        study,
        VirtualCluster.run(
            plan,
            inputs ->
                Map.of(
                    "y",
                    (inputs.getOrDefault("level", 1.0) == 1 ? pair.dear.at() : cheap.orElseThrow())
                        .applyAsDouble(cube.toUnit(inputs))),
            (folder, journal) ->
                plan.schema().results(journal.runs(), journal).output(0).orElseThrow()));
  }

  /** The mean of four shifted copies. */
  private static double cheapCurrin(double[] u) {
    return IntStream.range(0, 4)
        .mapToDouble(
            corner ->
                TestFunction.currin(
                    new double[] {
                      u[0] + (corner < 2 ? 0.05 : -0.05),
                      Math.max(0, u[1] + (corner % 2 == 0 ? 0.05 : -0.05))
                    },
                    3))
        .average()
        .orElseThrow();
  }

  /** Where a damped Duffing oscillator is after 3 s, by so many steps of Verlet's method. */
  private static double oscillator(double[] u, int steps) {
    double step = 3.0 / steps;
    DoubleBinaryOperator force =
        (x, v) -> -(2 + 6 * u[0]) * x - (0.1 + 0.5 * u[1]) * v - 2 * u[2] * x * x * x;
    double x = 1;
    double v = 0;
    for (int i = 0; i < steps; i++) {
      v += step / 2 * force.applyAsDouble(x, v);
      x += step * v;
      v += step / 2 * force.applyAsDouble(x, v);
    }
    return x;
  }

  /** The cheap version weighs the four peaks wrongly, by this much. */
  private static double hartmann(double[] u, double error) {
    double[] heights = {1 + error, 1.2 - error, 3 - 2 * error, 3.2 + 2 * error};
    double[][] widths = {{3, 10, 30}, {0.1, 10, 35}, {3, 10, 30}, {0.1, 10, 35}};
    double[][] centres = {
      {0.3689, 0.117, 0.2673},
      {0.4699, 0.4387, 0.747},
      {0.1091, 0.8732, 0.5547},
      {0.0381, 0.5743, 0.8828}
    };
    return -IntStream.range(0, 4)
        .mapToDouble(
            i ->
                heights[i]
                    * exp(
                        -IntStream.range(0, 3)
                            .mapToDouble(k -> widths[i][k] * Math.pow(u[k] - centres[i][k], 2))
                            .sum()))
        .sum();
  }
}
