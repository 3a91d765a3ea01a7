package dev.sonde.benchmarks;

import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.compute.Seed;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A study on three workers, whose runs sleep a log-normal time (σ = 1) and keep a clock of their
 * own. Three of its eight inputs matter.
 */
final class WideStudy implements AutoCloseable {
  /** Ishigami's function. */
  static final TestFunction FUNCTION =
      new TestFunction(
          "Ishigami",
          8,
          u -> {
            double[] x = Arrays.stream(u).map(own -> Math.PI * (2 * own - 1)).toArray();
            return Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
          });

  private static final int WORKERS = 3;

  /** It starts as few programs as it can, since they all share the coordinator's cores. */
  private static final String SIMULATOR =
      """
      echo "$EPOCHREALTIME" >> "$1/starts"
      sleep "$(< "$1/seconds/$2")"
      awk -v a="$3" -v b="$4" -v c="$5" 'BEGIN { pi = atan2(0, -1); a = pi * (2 * a - 1); b = pi * (2 * b - 1); c = pi * (2 * c - 1)
        printf "y = %.15g\\n", sin(a) * (1 + 0.1 * c ^ 4) + 7 * sin(b) ^ 2 }'
      echo "$EPOCHREALTIME" >> "$1/ends"
      """;

  private static final String STUDY =
      """
      name = wide, outputs = [{ name = y }], budget.runs = %d, inputs = %s
      simulator { command = [env, "LC_ALL=C", bash, "{study}/sleeper.sh", "%s", "{run}", "{x1}", "{x2}", "{x3}"], slots = 0 }
      goal { %s }
      """;

  private final ScratchFolder scratch = ScratchFolder.create();
  private final LocalCluster fleet;
  private final int slots;

  /**
   * {@code goal} has the keys of that block, and may name observed.csv; {@code seconds} is the
   * median run time.
   */
  WideStudy(int slots, int runs, double seconds, int inputs, String goal)
      throws IOException, InterruptedException {
    this.slots = slots;
    Path folder = scratch.path();
    Files.writeString(folder.resolve("sleeper.sh"), SIMULATOR);
    Files.writeString(
        folder.resolve("observed.csv"),
        "x2,x3,y\n0.1,0.5,3.2\n0.3,0.9,10.1\n0.6,0.2,4.1\n0.8,0.7,7.2\n");
    Files.writeString(
        folder.resolve("study.conf"),
        STUDY.formatted(
            runs,
            IntStream.rangeClosed(1, inputs)
                .mapToObj("{ name = x%d, range = [0, 1] }"::formatted)
                .toList(),
            folder,
            goal));
    Files.createDirectory(folder.resolve("seconds"));
    for (int run = 1; run <= runs; run++) {
      Files.writeString(
          folder.resolve("seconds/" + run),
          "%.3f".formatted(seconds * SampleStatistics.runTime(new Seed(1), run)));
    }
    fleet =
        new LocalCluster(
            folder,
            List.of("-Xmx4g"),
            IntStream.range(0, WORKERS).map(k -> (slots + k) / WORKERS).toArray());
  }

  Process node(int index) {
    return fleet.process(index);
  }

  /** Until so many runs have started. */
  void awaitLaunches(int count) throws IOException, InterruptedException {
    // A line of the log has ten digits, a point, six decimals and its end.
    while (scratch.path().resolve("starts").toFile().length() < 18L * count) {
      if (!node(0).isAlive()) {
        throw new IOException(Files.readString(scratch.path().resolve("coordinator.txt")));
      }
      Thread.sleep(500);
    }
  }

  StoredStudy stored() {
    return StoredStudy.read(scratch.path().resolve("study.sonde"));
  }

  /** From the launch that fills the slots to the last. */
  String utilisation() throws IOException {
    double[] starts = times("starts");
    double from = starts[slots - 1];
    double to = starts[starts.length - 1];
    DoubleUnaryOperator left = time -> to - Math.max(from, Math.min(to, time));
    double busy =
        Arrays.stream(starts).map(left).sum() - Arrays.stream(times("ends")).map(left).sum();
    return "%.1f%% busy, %.1f launches a second"
        .formatted(100 * busy / (slots * (to - from)), (starts.length - slots) / (to - from));
  }

  /**
   * From so many results on, in ascending order. With every slot taken, launch k + slots is that
   * which result k made room for.
   */
  double[] waits(int results, int count) throws IOException {
    double[] starts = times("starts");
    double[] ends = times("ends");
    return IntStream.range(results, results + count)
        .mapToDouble(k -> starts[k + slots] - ends[k])
        .sorted()
        .toArray();
  }

  /** What chose the runs after the opening design, with each one's share. */
  String criteria() {
    List<Run> later =
        stored().runs().stream().filter(run -> !run.criterion().equals(Run.INITIAL)).toList();
    return later.stream()
        .collect(Collectors.groupingBy(Run::criterion, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(own -> "%s %.1f%%".formatted(own.getKey(), 100.0 * own.getValue() / later.size()))
        .collect(Collectors.joining(", "));
  }

  private double[] times(String log) throws IOException {
    return fleet.log(log).stream()
        .mapToDouble(line -> Double.parseDouble(line[0]))
        .sorted()
        .toArray();
  }

  /** The last runs take minutes, and hold no launch up, so they are ended. */
  @Override
  public void close() throws IOException {
    List<ProcessHandle> simulations =
        IntStream.rangeClosed(1, WORKERS).boxed().flatMap(k -> node(k).descendants()).toList();
    fleet.close();
    simulations.forEach(ProcessHandle::destroyForcibly);
    scratch.close();
  }
}
