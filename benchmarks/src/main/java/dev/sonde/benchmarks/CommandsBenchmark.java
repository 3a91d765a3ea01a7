package dev.sonde.benchmarks;

import java.io.IOException;
import java.nio.file.Path;

/** Whole commands on the flood example, with their archived classes and without. */
final class CommandsBenchmark {
  private static final int REPEATS = 11;

  private CommandsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Path example = Path.of("examples/flood").toAbsolutePath();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      Launcher.run(folder, "run", example.resolve("study.conf").toString(), "--no-serve");
      compare(folder, "status", "flood.sonde");
      compare(folder, "predict", "flood.sonde", example.resolve("points.csv").toString());
    }
  }

  private static void compare(Path folder, String... command)
      throws IOException, InterruptedException {
    Launcher.run(folder, command); // Archives the classes.
    double archived = median("", folder, command);
    double plain = median("-XX:SharedArchiveFile=", folder, command);
    System.out.printf(
        "%s: %.2f s, %.1f times as fast as without the archive%n",
        command[0], archived, plain / archived);
  }

  private static double median(String options, Path folder, String... command)
      throws IOException, InterruptedException {
    double[] seconds = new double[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      seconds[i] = Launcher.with(options, folder, command);
    }
    return SampleStatistics.median(seconds);
  }
}
