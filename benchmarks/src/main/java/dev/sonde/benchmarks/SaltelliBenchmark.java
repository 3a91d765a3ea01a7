package dev.sonde.benchmarks;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The test error against the number of runs on Saltelli's function, one run at a time from 5. */
final class SaltelliBenchmark {
  private static final int SEEDS = 5;
  private static final int[] SIZES = {10, 15, 20, 30};
  private static final TestFunction FUNCTION =
      new TestFunction("Saltelli", 2, u -> Math.pow(u[1] + 0.5, 4) / Math.pow(u[0] + 0.5, 2));

  private SaltelliBenchmark() {}

  static void run() {
    System.out.println(
        "Median test RMSE of " + SEEDS + " seeds, at " + Arrays.toString(SIZES) + " runs");
    for (String key :
        List.of("goal.estimator=bayes", "goal.estimator=ols", "goal.criterion=imse")) {
      List<double[]> errors =
          IntStream.rangeClosed(1, SEEDS).parallel().mapToObj(seed -> errors(key, seed)).toList();
      System.out.printf("%-22s", key);
      for (int size : IntStream.range(0, SIZES.length).toArray()) {
        System.out.printf(
            "  %-9s",
            TextFormat.rounded(
                SampleStatistics.median(errors.stream().mapToDouble(row -> row[size]).toArray()),
                2));
      }
      System.out.println();
    }
  }

  private static double[] errors(String key, int seed) {
    CampaignPlan plan =
        CampaignPlans.of(
            StudyFile.read(
                Path.of("examples/saltelli/study.conf"),
                List.of(key, "seed=" + seed, "goal.batch=1")));
    TrainingSet runs =
        VirtualCluster.run(
            plan,
            inputs -> Map.of("y", FUNCTION.at().applyAsDouble(FUNCTION.space().toUnit(inputs))),
            (folder, journal) ->
                plan.schema().results(journal.runs(), journal).output(0).orElseThrow());
    return Arrays.stream(SIZES)
        .mapToDouble(
            size ->
                DesignBenchmark.error(
                    FUNCTION, runs.subset(IntStream.range(0, size).toArray()), new Seed(seed)))
        .toArray();
  }
}
