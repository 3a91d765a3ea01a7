package dev.sonde.benchmarks;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.goals.emulate.EmulationGoal;
import dev.sonde.goals.stage.Stage;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.structure.EmulatorFitting;
import dev.sonde.store.StudySchema;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The test error of the default design, one run at a time and live on 8 slots, beside that of a
 * maximin Latin hypercube. All three sets of runs get the same default fit.
 */
final class DesignBenchmark {
  private static final int SEEDS = 30;

  private DesignBenchmark() {}

  static void run() {
    System.out.println("Median test RMSE of " + SEEDS + " seeds");
    System.out.println(
        "function  runs  hypercube  batch = 1  live      batch/hypercube  live/hypercube  live/batch");
    compare(TestFunction.BRANIN, 30);
    compare(TestFunction.CURRIN, 30);
    compare(TestFunction.BOREHOLE, 60);
  }

  private static void compare(TestFunction function, int runs) {
    double[][] errors = new double[3][SEEDS];
    IntStream.range(0, SEEDS)
        .parallel()
        .forEach(
            i -> {
              Seed seed = new Seed(i + 1);
              errors[0][i] =
                  error(
                      function,
                      function.at(LatinHypercube.maximin(runs, function.dimension(), seed.rng())),
                      seed);
              errors[1][i] = error(function, campaign(function, runs, seed, false), seed);
              errors[2][i] = error(function, campaign(function, runs, seed, true), seed);
            });
    double hypercube = SampleStatistics.median(errors[0]);
    double batch = SampleStatistics.median(errors[1]);
    double live = SampleStatistics.median(errors[2]);
    System.out.printf(
        "%-9s %-5d %-10s %-10s %-9s %-16.2f %-15.2f %.2f%n",
        function.name(),
        runs,
        TextFormat.rounded(hypercube, 3),
        TextFormat.rounded(batch, 3),
        TextFormat.rounded(live, 3),
        batch / hypercube,
        live / hypercube,
        live / batch);
  }

  private static TrainingSet campaign(TestFunction function, int runs, Seed seed, boolean live) {
    StudySchema layout = new StudySchema(function.space(), List.of("y"));
    CampaignPlan plan =
        new CampaignPlan(
            layout,
            List.of(EmulatorSettings.AUTO),
            Stage.of(new EmulationGoal(function.space(), new Imse(), Optional.empty())),
            new Budget(runs, Optional.empty(), Optional.empty()),
            live ? 8 : 1,
            0,
            false,
            false,
            live ? Optional.empty() : Optional.of(1),
            seed,
            "",
            "");
    return VirtualCluster.run(
        plan,
        inputs -> Map.of("y", function.at().applyAsDouble(function.space().toUnit(inputs))),
        (folder, journal) -> layout.results(journal.runs(), journal).output(0).orElseThrow());
  }

  static double error(TestFunction function, TrainingSet runs, Seed seed) {
    TrainingSet test = function.testSet();
    try (ComputeThreads threads = new ComputeThreads()) {
      var emulator =
          EmulatorFitting.of(EmulatorSettings.AUTO, seed, runs)
              .settle(threads)
              .result(threads)
              .emulator();
      return Accuracy.of(emulator.predict(test.points()), test.values()).rmse();
    }
  }
}
