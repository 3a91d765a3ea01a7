package dev.sonde.benchmarks;

import dev.sonde.model.sampling.Seed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How busy the slots are by the simulator's own clock, and how much sooner a live study ends than
 * one in batches. Both get the same run times, in the same order.
 */
final class SlotsBenchmark {
  private static final int SLOTS = 8;
  private static final int RUNS = 200;

  private static final String SIMULATOR =
      """
      #!/usr/bin/env bash
      began=$EPOCHREALTIME
      mapfile -t seconds < "$1/seconds"
      sleep "${seconds[$2 - 1]}"
      awk -v a="$3" -v b="$4" -v c="$5" 'BEGIN { printf "y = %.15g\\n", sin(6 * a) * exp(b) + c * c * a }'
      echo "$began $EPOCHREALTIME" >> "$1/clock"
      """;

  private static final String STUDY =
      """
      name = sleeper
      inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }, { name = c, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator { command = "env LC_ALL=C bash {study}/sleeper.sh {study} {run} {a} {b} {c}", slots = %d }
      budget.runs = %d
      """
          .formatted(SLOTS, RUNS);

  private record Measured(double seconds, double busy) {}

  private SlotsBenchmark() {}

  static void run() throws IOException, InterruptedException {
    Measured live = study("goal.type=emulate");
    Measured batch = study("goal.batch=" + SLOTS);
    System.out.printf("%d runs on %d slots, log-normal times (median 1 s, sigma 1)%n", RUNS, SLOTS);
    System.out.printf("live       %.1f%% busy, %.1f s%n", 100 * live.busy, live.seconds);
    System.out.printf("batch = %d  %.1f%% busy, %.1f s%n", SLOTS, 100 * batch.busy, batch.seconds);
    System.out.printf("live ends %.2f times sooner%n", batch.seconds / live.seconds);
  }

  private static Measured study(String override) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Path folder = scratch.path();
      Files.writeString(folder.resolve("sleeper.sh"), SIMULATOR);
      Files.writeString(folder.resolve("study.conf"), STUDY);
      Files.write(
          folder.resolve("seconds"),
          IntStream.rangeClosed(1, RUNS)
              .mapToObj(run -> "%.3f".formatted(Samples.runTime(new Seed(1), run)))
              .toList());
      double seconds = Launcher.run(folder, "run", "study.conf", "--set", override);
      return new Measured(seconds, busy(Files.readAllLines(folder.resolve("clock"))));
    }
  }

  /** Between the first and the last launch. */
  private static double busy(List<String> clock) {
    List<double[]> spans =
        clock.stream()
            .map(
                line ->
                    Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
            .toList();
    var launches = spans.stream().mapToDouble(span -> span[0]).summaryStatistics();
    double busy =
        spans.stream().mapToDouble(span -> Math.min(span[1], launches.getMax()) - span[0]).sum();
    return busy / (SLOTS * (launches.getMax() - launches.getMin()));
  }
}
