package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.space.Points;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The default {@code sonde fit} on the reference sets, beside the best peer on each. */
final class PeersBenchmark {
  private PeersBenchmark() {}

  static void smooth() throws IOException, InterruptedException {
    Table peers = Table.read(ReferenceData.path("reference/peers.csv"));
    System.out.println("set           RMSE      best peer  ratio  coverage  seconds");
    List<Double> ratios = new ArrayList<>();
    for (String set : sets(peers, "reference/accuracy")) {
      TableFit fit = TableFit.of(ReferenceData.path("reference/accuracy/" + set));
      double best = best(peers, set, "rmse");
      ratios.add(fit.score().rmse() / best);
      System.out.printf(
          "%-13s %-9s %-10s %-6.2f %-9.3f %.1f%n",
          set,
          TextFormat.rounded(fit.score().rmse(), 3),
          TextFormat.rounded(best, 3),
          fit.score().rmse() / best,
          fit.score().coverage(),
          fit.seconds());
    }
    System.out.printf("geometric mean of the ratios: %.2f%n", geometricMean(ratios));
  }

  static void rough() throws IOException, InterruptedException {
    Table peers = Table.read(ReferenceData.path("reference/rough/peers.csv"));
    System.out.println(
        "as ratios to the best peer:\nset          RMSE      interval score  coverage  seconds");
    List<Double> errors = new ArrayList<>();
    List<Double> intervals = new ArrayList<>();
    for (String set : sets(peers, "reference/rough")) {
      TableFit fit = TableFit.of(ReferenceData.path("reference/rough/" + set));
      double error = fit.score().rmse() / best(peers, set, "rmse");
      double interval = fit.score().intervalScore() / best(peers, set, "interval_score");
      errors.add(error);
      intervals.add(interval);
      System.out.printf(
          "%-12s %-9.2g %-15.2g %-9.3f %.1f%n",
          set, error, interval, fit.score().coverage(), fit.seconds());
    }
    System.out.printf(
        "geometric means: RMSE %.2g, interval score %.2g%n",
        geometricMean(errors), geometricMean(intervals));
    TableFit noisy = TableFit.of(ReferenceData.path("data/assemble-to-order"));
    System.out.printf(
        "assemble-to-order: score %.2f (hetGP's published score is 3.39), coverage %.3f, %.0f s%n",
        noisy.score().logScore(), noisy.score().coverage(), noisy.seconds());
  }

  /** Real runs with two categories of 15 levels, which are unevenly filled. */
  static void categories() throws IOException, InterruptedException {
    Table peers = Table.read(ReferenceData.path("reference/rough/peers.csv"));
    TableFit fit = TableFit.of(ReferenceData.path("data/composite"));
    TestScore score = fit.score();
    System.out.printf(
        "composite: RMSE %.1f (%.2f of the best peer's), interval score %.0f (%.2f), coverage %.3f, %.0f s%n",
        score.rmse(),
        score.rmse() / best(peers, "composite", "rmse"),
        score.intervalScore(),
        score.intervalScore() / best(peers, "composite", "interval_score"),
        score.coverage(),
        fit.seconds());
  }

  /** A field with 50 coarse runs and 3 fine ones. */
  static void spectrum() throws IOException, InterruptedException {
    Path data = ReferenceData.path("data/power-spectrum");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Launcher.run(
          scratch.path(),
          "fit",
          data.resolve("train.csv").toString(),
          "--dir",
          "fit",
          "--fidelity",
          "resolution",
          "--field",
          "power=" + data.resolve("train-spectra.csv"));
      Launcher.run(scratch.path(), "predict", "fit", data.resolve("test.csv").toString());
      Table predicted = Table.read(scratch.path().resolve("out.txt"));
      Table truth = Table.read(data.resolve("test-spectra.csv"));
      double squares =
          truth.columns().stream()
              .mapToDouble(
                  cell -> Points.squaredDistance(truth.numbers(cell), predicted.numbers(cell)))
              .sum();
      System.out.printf(
          "power-spectrum: test RMSE %.4f, and %.4f as reported%n",
          Math.sqrt(squares / truth.rowCount() / truth.columns().size()),
          StoredStudy.read(scratch.path().resolve("fit"))
              .saved()
              .orElseThrow()
              .fields()
              .get(0)
              .accuracy()
              .rmse());
    }
  }

  /** Those of the table that are in this folder. */
  private static List<String> sets(Table peers, String folder) {
    return IntStream.range(0, peers.rowCount())
        .mapToObj(row -> peers.text(row, "set"))
        .distinct()
        .filter(set -> Files.isDirectory(ReferenceData.path(folder).resolve(set)))
        .toList();
  }

  private static double best(Table peers, String set, String column) {
    double[] figures = peers.numbers(column);
    return IntStream.range(0, figures.length)
        .filter(row -> peers.text(row, "set").equals(set))
        .mapToDouble(row -> figures[row])
        .filter(Double::isFinite)
        .min()
        .orElseThrow();
  }

  static double geometricMean(List<Double> ratios) {
    return Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
  }
}
