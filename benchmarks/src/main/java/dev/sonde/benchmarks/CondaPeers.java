package dev.sonde.benchmarks;

import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.Points;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs {@code conda_peers.py}, with the Python that {@code CONDA_PYTHON} names. */
final class CondaPeers {
  private static final String PYTHON = System.getenv().getOrDefault("CONDA_PYTHON", "python3");

  private CondaPeers() {}

  /** The peer's test RMSE after a fit to each table. */
  static Optional<double[]> errors(String peer, List<TrainingSet> tables, TrainingSet test)
      throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      List<String> arguments = new ArrayList<>(List.of(peer));
      for (TrainingSet table : Stream.concat(Stream.of(test), tables.stream()).toList()) {
        arguments.add(
            Files.write(
                    scratch.path().resolve("table" + arguments.size()),
                    SampleStatistics.rows(table))
                .toString());
      }
      return figures(arguments);
    }
  }

  /**
   * The positions of emcee's walkers, step by step, over so many evaluations of a density on the
   * unit cube, which it asks for by pipe.
   */
  static Optional<double[][]> emcee(
      ToDoubleFunction<double[]> logDensity, int dimension, int evaluations, int seed)
      throws IOException, InterruptedException {
    Process python = start(List.of("emcee", "" + dimension, "" + evaluations, "" + seed));
    List<double[]> positions = new ArrayList<>();
    try (BufferedReader requests = python.inputReader();
        BufferedWriter replies = python.outputWriter()) {
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        double[] numbers = numbers(line.substring(1));
        Stream<double[]> points =
            IntStream.range(0, numbers.length / dimension)
                .mapToObj(i -> Arrays.copyOfRange(numbers, i * dimension, (i + 1) * dimension));
        if (line.startsWith("?")) {
          replies.write(
              points
                  .map(
                      point ->
                          ""
                              + (Points.inCube(point)
                                  ? logDensity.applyAsDouble(point)
                                  : Double.NEGATIVE_INFINITY))
                  .collect(Collectors.joining(" ", "", "\n")));
          replies.flush();
        } else {
          points.forEach(positions::add);
        }
      }
    }
    return succeeds(python, "emcee")
        ? Optional.of(positions.toArray(double[][]::new))
        : Optional.empty();
  }

  /** The numbers that it prints. If the peer is missing, it says so and gives none. */
  static Optional<double[]> figures(List<String> arguments)
      throws IOException, InterruptedException {
    Process python = start(arguments);
    String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return succeeds(python, arguments.get(0)) ? Optional.of(numbers(printed)) : Optional.empty();
  }

  private static Process start(List<String> arguments) throws IOException {
    return new ProcessBuilder(
            Stream.concat(Stream.of(PYTHON, "benchmarks/conda_peers.py"), arguments.stream())
                .toList())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private static boolean succeeds(Process python, String peer) throws InterruptedException {
    boolean ran = python.waitFor() == 0;
    if (!ran) {
      System.out.println(
          "The peer " + peer + " did not run; see docs/benchmarks.md for CONDA_PYTHON.");
    }
    return ran;
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}
