package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Path;

/** Whole commands on tens of thousands of runs: {@code fit --test}, and then {@code status}. */
final class ManyRunsBenchmark {
  private ManyRunsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Path arm = ReferenceData.path("data/robot-arm");
    measure("robot-arm", arm.resolve("train.csv"), arm.resolve("test.csv"));
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path train = scratch.path().resolve("train.csv");
      Path test = scratch.path().resolve("test.csv");
      SampleStatistics.write(test, TestFunction.BOREHOLE.testSet());
      for (int runs : new int[] {3_000, 10_000, 100_000}) {
        SampleStatistics.write(train, SpeedBenchmark.runs(runs));
        measure("borehole, " + runs, train, test);
      }
    }
  }

  private static void measure(String name, Path train, Path test)
      throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      CommandCost fit = CommandCost.ofSonde(folder, "", "fit", train.toString(), "--dir", "fit");
      CommandCost predict = CommandCost.ofSonde(folder, "", "predict", "fit", test.toString());
      TestScore score = TableFit.score(Table.read(folder.resolve("out.txt")), Table.read(test));
      Launcher.run(folder, "status", "fit"); // Archives the classes.
      System.out.printf(
          "%-17s fit %.1f s of CPU, %.0f MB; predict %.1f s of CPU; RMSE %.3g, coverage %.3f; status %.1f s%n",
          name,
          fit.cpu(),
          fit.megabytes(),
          predict.cpu(),
          score.rmse(),
          score.coverage(),
          Launcher.run(folder, "status", "fit"));
    }
  }
}
