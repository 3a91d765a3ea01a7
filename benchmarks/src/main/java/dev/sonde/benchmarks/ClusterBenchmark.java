package dev.sonde.benchmarks;

import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.LatinHypercube;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Hundreds of slots on three workers, with each goal's default criterion, by the simulator's own
 * clock.
 */
final class ClusterBenchmark {
  /** The results that a wait is taken over. */
  private static final int WINDOW = 500;

  private static final int JUDGED_RUNS = 1_000;

  private ClusterBenchmark() {}

  static void run() throws IOException, InterruptedException {
    int runs = 5_000;
    TrainingSet first;
    try (WideStudy study = new WideStudy(256, runs, 10, 8, "type = emulate")) {
      report(study, runs, 100, 1_000, runs - 256 - WINDOW);
      StoredStudy stored = study.stored();
      first =
          WideStudy.FUNCTION.at(
              stored.runs().stream()
                  .limit(JUDGED_RUNS)
                  .map(run -> stored.study().space().toUnit(run.inputs()))
                  .toArray(double[][]::new));
    }
    double own = DesignBenchmark.error(WideStudy.FUNCTION, first, new Seed(1));
    List<Proposal> filling =
        Proposal.several(
            new SpaceFilling(),
            new AcquisitionContext(
                WideStudy.FUNCTION.space(), Snapshot.EMPTY, new double[0][], new double[0][]),
            JUDGED_RUNS,
            new Seed(1));
    double filled =
        DesignBenchmark.error(
            WideStudy.FUNCTION,
            WideStudy.FUNCTION.at(filling.stream().map(Proposal::point).toArray(double[][]::new)),
            new Seed(1));
    double hypercube =
        DesignBenchmark.error(
            WideStudy.FUNCTION,
            WideStudy.FUNCTION.at(LatinHypercube.maximin(JUDGED_RUNS, 8, new Seed(1).rng())),
            new Seed(1));
    System.out.printf(
        "RMSE of the first %d runs: %.3g, which is %.2f of space-filling's and %.2f of a hypercube's%n",
        JUDGED_RUNS, own, own / filled, own / hypercube);
  }

  static void large() throws IOException, InterruptedException {
    try (WideStudy study = new WideStudy(1_024, 30_000, 20, 8, "type = emulate")) {
      report(study, 30_000, 3_000 - WINDOW / 2, 10_000, 30_000 - 1_024 - WINDOW);
    }
  }

  static void goals() throws IOException, InterruptedException {
    int runs = 2_000;
    for (String goal :
        List.of(
            "type = optimise, minimise = y",
            "type = reliability, failure = [{ output = y, below = -9 }]",
            "type = history-match, targets = [{ output = y, value = 12, sd = 0.3 }]",
            "type = calibrate, parameters = [x1], observations = observed.csv, noise.y = 0.3",
            "type = invert, prior = [{ input = x1, mean = 0.5, sd = 0.2 }], observations = observed.csv, noise.y = 0.3")) {
      try (WideStudy study =
          new WideStudy(256, runs, 10, goal.contains("observed.csv") ? 3 : 8, goal)) {
        study.awaitLaunches(runs);
        System.out.printf(
            "%s: %s; %s%n",
            study.stored().study().goalType(), study.utilisation(), study.criteria());
      }
    }
  }

  private static void report(WideStudy study, int runs, int... results)
      throws IOException, InterruptedException {
    study.awaitLaunches(runs);
    System.out.printf("%d runs: %s; %s%n", runs, study.utilisation(), study.criteria());
    System.out.printf(
        "heap MB, threads, files at the end: coordinator %s; a worker %s%n",
        usage(study.node(0)), usage(study.node(1)));
    for (int from : results) {
      double[] waits = study.waits(from, WINDOW);
      System.out.printf(
          "result to launch from result %d on: median %.0f ms, 99th percentile %.0f ms%n",
          from, 1000 * SampleStatistics.median(waits), 1000 * waits[(int) (0.99 * WINDOW) - 1]);
    }
  }

  /** The heap is the old generation as it stands, since a collection would disturb the figures. */
  private static String usage(Process process) throws IOException {
    Path proc = Path.of("/proc/" + process.pid());
    Process jstat =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jstat").toString(),
                "-gc",
                "" + process.pid())
            .start();
    List<List<String>> table =
        jstat
            .inputReader(StandardCharsets.UTF_8)
            .lines()
            .map(line -> List.of(line.strip().split("\\s+", -1)))
            .toList();
    try (Stream<Path> threads = Files.list(proc.resolve("task"));
        Stream<Path> files = Files.list(proc.resolve("fd"))) {
      return "%.0f, %d, %d"
          .formatted(
              Double.parseDouble(table.get(1).get(table.get(0).indexOf("OU"))) / 1024,
              threads.count(),
              files.count());
    }
  }
}
