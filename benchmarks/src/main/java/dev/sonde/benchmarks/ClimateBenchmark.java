package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** History matches of climate models from their existing runs, and of the epidemic in waves. */
final class ClimateBenchmark {
  private static final String FOLDER = "match.sonde";
  private static final String LMDZ =
      """
      name = match, inputs = [%s], outputs = [{ name = %s }]
      goal { type = history-match, targets = "%s" }, budget.runs = 0, data.runs = "%s"
      """;

  private interface Match {
    void make(Path folder) throws IOException, InterruptedException;
  }

  private ClimateBenchmark() {}

  static void run() throws IOException, InterruptedException {
    row("famous-forest (DiceKriging: 10% or 17%)", ClimateBenchmark::forest);
    row(
        "lmdz-waves (DiceKriging: 13%)",
        folder -> {
          lmdz(folder, "lmdz-waves");
          secondWave(folder);
        });
    row("lmdz-qv500", folder -> lmdz(folder, "lmdz-qv500"));
    String waves = Path.of("examples/epidemic/waves.conf").toAbsolutePath().toString();
    row(
        "the epidemic in three waves (exact: 0.311%)",
        folder -> Launcher.run(folder, "run", waves, "--dir", FOLDER));
  }

  private static void row(String label, Match match) throws IOException, InterruptedException {
    System.out.println(label);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      match.make(scratch.path());
      Launcher.run(scratch.path(), "status", FOLDER);
      Files.readAllLines(scratch.path().resolve("out.txt")).stream()
          .filter(line -> line.matches("(Not ruled out|The NROY|More runs|Warning).*"))
          .forEach(line -> System.out.println("  " + line));
    }
  }

  private static void forest(Path folder) throws IOException, InterruptedException {
    Table observed = Table.read(ReferenceData.path("data/famous-forest/observations.csv"));
    String targets =
        observed.columns().stream()
            .map(name -> "{output=%s,value=%s,sd=0.05}".formatted(name, observed.numbers(name)[0]))
            .collect(Collectors.joining(",", "goal.targets=[", "]"));
    Launcher.run(
        folder,
        "fit",
        ReferenceData.path("data/famous-forest/runs.csv").toString(),
        "--dir",
        FOLDER,
        "--output",
        String.join(",", observed.columns()),
        "--set",
        "goal.type=history-match",
        "--set",
        targets);
  }

  private static void lmdz(Path folder, String set) throws IOException, InterruptedException {
    Path runs = ReferenceData.path("data/" + set + "/wave1.csv");
    List<String> columns = Table.read(runs).columns();
    String inputs =
        columns.subList(0, columns.size() - 1).stream()
            .map("{ name = %s, range = [-1, 1] }"::formatted)
            .collect(Collectors.joining(","));
    Files.writeString(
        folder.resolve("study.conf"),
        LMDZ.formatted(
            inputs, columns.get(columns.size() - 1), runs.resolveSibling("targets.csv"), runs));
    Launcher.run(folder, "run", "study.conf");
  }

  private static void secondWave(Path folder) throws IOException, InterruptedException {
    Table target = Table.read(ReferenceData.path("data/lmdz-waves/targets.csv"));
    Table second = Table.read(ReferenceData.path("data/lmdz-waves/wave2.csv"));
    double[] nroy =
        Launcher.table(folder, "predict", FOLDER, second.file().toString()).numbers("nroy");
    double[] metric = second.numbers("metric");
    double[] kept =
        IntStream.range(0, metric.length)
            .filter(
                i ->
                    Math.abs(metric[i] - target.numbers("value")[0]) <= 3 * target.numbers("sd")[0])
            .mapToDouble(i -> nroy[i])
            .toArray();
    System.out.printf(
        "  It keeps %.0f of the %d runs of wave 2 that meet the target.%n",
        Arrays.stream(kept).sum(), kept.length);
  }
}
