package dev.sonde.benchmarks;

import dev.sonde.model.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A study whose runs sleep for given times, and keep a clock of their own. */
record SleepingStudy(Path folder, int slots) {
  private static final String SIMULATOR =
      """
      began=$EPOCHREALTIME
      mapfile -t -s "$(($2 - 1))" -n 1 seconds < "$1/seconds"
      sleep "${seconds[0]}"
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
      """;

  /** What the simulator gives. */
  static double output(double a, double b, double c) {
    return Math.sin(6 * a) * Math.exp(b) + c * c * a;
  }

  /** Writes study.conf, and sets the clock back. {@code seconds} is by the run's number. */
  void write(int runs, IntToDoubleFunction seconds) throws IOException {
    write(STUDY, runs, seconds);
  }

  /** The same, with the third input held. */
  void writeWithTwoInputs(int runs, IntToDoubleFunction seconds) throws IOException {
    write(STUDY.replace(", { name = c, range = [0, 1] }", "").replace("{c}", "0.5"), runs, seconds);
  }

  private void write(String study, int runs, IntToDoubleFunction seconds) throws IOException {
    Files.writeString(folder.resolve("sleeper.sh"), SIMULATOR);
    Files.writeString(folder.resolve("study.conf"), study.formatted(slots, runs));
    Files.writeString(folder.resolve("clock"), "");
    Files.write(
        folder.resolve("seconds"),
        IntStream.rangeClosed(1, Limits.EXACT_POINTS) // Results that are told take numbers too.
            .mapToObj(run -> "%.3f".formatted(seconds.applyAsDouble(run)))
            .toList());
  }

  /** When each run that has ended began and ended. */
  List<double[]> spans() throws IOException {
    return Files.readAllLines(folder.resolve("clock")).stream()
        .map(line -> Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** Between the first and the last launch. */
  double busy() throws IOException {
    return busy(Double.POSITIVE_INFINITY);
  }

  /** The same, over at most so many seconds. */
  double busy(double seconds) throws IOException {
    List<double[]> spans = spans();
    var launches = spans.stream().mapToDouble(span -> span[0]).summaryStatistics();
    double end = Math.min(launches.getMax(), launches.getMin() + seconds);
    return spans.stream().mapToDouble(span -> Math.max(0, Math.min(span[1], end) - span[0])).sum()
        / (slots * (end - launches.getMin()));
  }
}
