package dev.sonde.benchmarks;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.LatinHypercube;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A history match of 50 targets on 60 runs that have been made, as a whole command. Each output is
 * a logistic growth curve at one time.
 */
final class ManyTargetsBenchmark {
  private static final int TARGETS = 50;
  private static final int RUNS = 60;
  private static final double[] TRUTH = {0.4, 0.6, 0.3, 0.7, 0.5};

  private ManyTargetsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      write(scratch.path());
      CommandCost cost = CommandCost.ofSonde(scratch.path(), "", "run", "study.conf", "--no-serve");
      System.out.printf(
          "%d targets on %d runs: %.0f s, %.0f s of CPU%n",
          TARGETS, RUNS, cost.seconds(), cost.cpu());
    }
  }

  static void write(Path folder) throws IOException {
    StringBuilder table = new StringBuilder();
    CsvWriter csv = new CsvWriter(table);
    csv.parts(each(TRUTH.length, k -> "x" + k), each(TARGETS, t -> "y" + t));
    for (double[] point : LatinHypercube.maximin(RUNS, TRUTH.length, new Seed(1).rng())) {
      csv.parts(each(point.length, k -> point[k]), each(TARGETS, t -> output(point, t)));
    }
    Files.writeString(folder.resolve("runs.csv"), table);
    Files.writeString(
        folder.resolve("study.conf"),
        "name = targets, data.runs = [runs.csv], budget.runs = 0\ninputs = %s\noutputs = %s\ngoal { type = history-match, targets = %s }\n"
            .formatted(
                each(TRUTH.length, "{ name = x%d, range = [0, 1] }"::formatted),
                each(TARGETS, "{ name = y%d }"::formatted),
                each(
                    TARGETS,
                    t ->
                        "{ output = y%d, value = %s, sd = 0.03 }".formatted(t, output(TRUTH, t)))));
  }

  private static <T> List<T> each(int count, IntFunction<T> item) {
    return IntStream.range(0, count).mapToObj(item).toList();
  }

  private static double output(double[] x, int target) {
    double time = 10.0 * (target + 1) / TARGETS;
    return (1 + x[0]) / (1 + Math.exp(-(0.5 + x[1]) * (time - 3 - 3 * x[2])))
        + 0.3 * x[3] * Math.sin(time + 2 * x[4]);
  }
}
