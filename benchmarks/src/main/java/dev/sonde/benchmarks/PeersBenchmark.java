package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The default {@code sonde fit} on the six reference sets, beside the best peer on each. */
final class PeersBenchmark {
  private PeersBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Table peers = Table.read(ReferenceData.path("reference/peers.csv"));
    double[] errors = peers.numbers("rmse");
    List<String> sets =
        IntStream.range(0, errors.length)
            .mapToObj(row -> peers.text(row, "set"))
            .distinct()
            .toList();
    System.out.println("set           RMSE      best peer  ratio  coverage  seconds");
    double logs = 0;
    for (String set : sets) {
      double best =
          IntStream.range(0, errors.length)
              .filter(row -> peers.text(row, "set").equals(set))
              .mapToDouble(row -> errors[row])
              .min()
              .orElseThrow();
      logs += Math.log(compare(set, best));
    }
    System.out.printf("geometric mean of the ratios: %.2f%n", Math.exp(logs / sets.size()));
  }

  private static double compare(String set, double best) throws IOException, InterruptedException {
    Path data = ReferenceData.path("reference/accuracy/" + set);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      double seconds =
          Launcher.run(scratch.path(), "fit", data.resolve("train.csv").toString(), "--dir", "fit");
      Launcher.run(scratch.path(), "predict", "fit", data.resolve("test.csv").toString());
      Table predicted = Table.read(scratch.path().resolve("out.txt"));
      Table test = Table.read(data.resolve("test.csv"));
      String output = test.columns().get(test.columns().size() - 1);
      double[] truth = test.numbers(output);
      double[] means = predicted.numbers(output + "_mean");
      double[] lower = predicted.numbers(output + "_q025");
      double[] upper = predicted.numbers(output + "_q975");
      double rmse =
          Math.sqrt(
              IntStream.range(0, truth.length)
                  .mapToDouble(i -> Math.pow(truth[i] - means[i], 2))
                  .average()
                  .orElseThrow());
      long inside =
          IntStream.range(0, truth.length)
              .filter(i -> truth[i] >= lower[i] && truth[i] <= upper[i])
              .count();
      System.out.printf(
          "%-13s %-9s %-10s %-6.2f %-9.3f %.1f%n",
          set,
          TextFormat.rounded(rmse, 3),
          TextFormat.rounded(best, 3),
          rmse / best,
          (double) inside / truth.length,
          seconds);
      return rmse / best;
    }
  }
}
