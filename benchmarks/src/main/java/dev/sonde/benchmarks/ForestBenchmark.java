package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A climate model's map of broadleaf forest, fitted to 70 runs and tested on the other 30. */
final class ForestBenchmark {
  private static final int FITTED = 70;
  private static final String INPUTS = "f0,lai_min,nl0,r_grow,tupp,q10,v_crit_alpha";

  /** Over the test runs. */
  private record Cell(double meanSquare, double sd, double inside) {
    static Cell of(double[] all, double[] means, double[] sds) {
      double[] y = Arrays.copyOfRange(all, FITTED, all.length);
      return new Cell(
          IntStream.range(0, y.length)
              .mapToDouble(i -> Math.pow(y[i] - means[i], 2))
              .average()
              .orElseThrow(),
          SampleStatistics.sd(y),
          IntStream.range(0, y.length)
              .map(i -> Math.abs(y[i] - means[i]) <= 1.96 * sds[i] ? 1 : 0)
              .average()
              .orElseThrow());
    }
  }

  private ForestBenchmark() {}

  static void run() throws IOException, InterruptedException {
    List<Cell> cells = cells();
    List<Cell> varying = cells.stream().filter(cell -> cell.sd > 0.01).toList();
    System.out.printf(
        "RMSE %.4f; over the cells that vary, median R² %.3f and %.1f%% within 1.96 sd%n",
        Math.sqrt(cells.stream().mapToDouble(Cell::meanSquare).average().orElseThrow()),
        SampleStatistics.median(
            varying.stream()
                .mapToDouble(cell -> 1 - cell.meanSquare / (cell.sd * cell.sd))
                .toArray()),
        100 * varying.stream().mapToDouble(Cell::inside).average().orElseThrow());
  }

  private static List<Cell> cells() throws IOException, InterruptedException {
    Path maps = ReferenceData.path("data/famous-forest/broadleaf.csv");
    List<String> lines = Files.readAllLines(maps.resolveSibling("runs.csv"));
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.path();
      Files.write(folder.resolve("train.csv"), lines.subList(0, 1 + FITTED));
      Files.write(
          folder.resolve("test.csv"),
          Stream.concat(lines.stream().limit(1), lines.stream().skip(1 + FITTED)).toList());
      Launcher.run(
          folder,
          "fit",
          "train.csv",
          "--dir",
          "fit",
          "--inputs",
          INPUTS,
          "--field",
          "forest=" + maps);
      Table means = Launcher.table(folder, "predict", "fit", "test.csv", "--field", "forest");
      Table sds =
          Launcher.table(folder, "predict", "fit", "test.csv", "--field", "forest", "--stat", "sd");
      Table truth = Table.read(maps);
      return means.columns().stream()
          .map(cell -> Cell.of(truth.numbers(cell), means.numbers(cell), sds.numbers(cell)))
          .toList();
    }
  }
}
