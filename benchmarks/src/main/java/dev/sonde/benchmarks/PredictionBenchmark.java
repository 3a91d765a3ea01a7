package dev.sonde.benchmarks;

import dev.sonde.config.table.CsvWriter;
import dev.sonde.model.compute.Seed;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Whole commands from CSV to CSV, for a million points and 60 runs of the borehole function, beside
 * pandas with scikit-learn.
 */
final class PredictionBenchmark {
  private static final int RUNS = 60;
  private static final int POINTS = 1_000_000;

  private PredictionBenchmark() {}

  static void run() throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      SampleStatistics.write(folder.resolve("runs.csv"), SpeedBenchmark.runs(RUNS));
      UniformRandomProvider rng = new Seed(1).rng();
      try (Writer points = Files.newBufferedWriter(folder.resolve("points.csv"))) {
        points.write("x1,x2,x3,x4,x5,x6,x7,x8\n");
        CsvWriter csv = new CsvWriter(points);
        IntStream.range(0, POINTS).forEach(i -> csv.row(rng.doubles(8).boxed().toList()));
      }
      Launcher.run(folder, "fit", "runs.csv", "--dir", "fit");
      Launcher.run(folder, "predict", "fit", "runs.csv"); // Archives the classes.
      String script = Path.of("benchmarks/predict_table.py").toAbsolutePath().toString();
      double bare =
          CommandCost.of(
                  folder, "", PeerMeasurement.PYTHON, script, "runs.csv", "points.csv", "bare")
              .cpu();
      double peer =
          CommandCost.of(folder, "", PeerMeasurement.PYTHON, script, "runs.csv", "points.csv")
              .cpu();
      System.out.printf(
          "pandas with scikit-learn: %.1f s of CPU for the inputs and means; %.1f s for the means alone%n",
          peer, bare);
      for (List<String> options : List.of(List.of("--stat", "mean"), List.<String>of())) {
        CommandCost own =
            CommandCost.ofSonde(
                folder,
                "-Xmx512m",
                Stream.concat(Stream.of("predict", "fit", "points.csv"), options.stream())
                    .toArray(String[]::new));
        System.out.printf(
            "sonde, %-12s %.1f s of CPU (%.2f and %.2f of those), %.1f s in all, %.0f MB%n",
            options.isEmpty() ? "all columns:" : "means:",
            own.cpu(),
            own.cpu() / peer,
            own.cpu() / bare,
            own.seconds(),
            own.megabytes());
      }
      Launcher.run(folder, "export", "fit", "python");
      Files.copy(folder.resolve("out.txt"), folder.resolve("emulator.py"));
      CommandCost.of(
          folder,
          "",
          PeerMeasurement.PYTHON,
          Path.of("benchmarks/exported_module.py").toAbsolutePath().toString(),
          "runs.csv");
      System.out.print(Files.readString(folder.resolve("out.txt")));
    }
  }
}
