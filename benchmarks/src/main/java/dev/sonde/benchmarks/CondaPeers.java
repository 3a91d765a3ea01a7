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
import java.util.function.UnaryOperator;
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
    return exchange(
            List.of("emcee", dimension, evaluations, seed),
            numbers ->
                rows(numbers, dimension)
                    .mapToDouble(
                        point ->
                            Points.inCube(point)
                                ? logDensity.applyAsDouble(point)
                                : Double.NEGATIVE_INFINITY)
                    .toArray())
        .map(
            steps ->
                steps.stream().flatMap(step -> rows(step, dimension)).toArray(double[][]::new));
  }

  /**
   * A failure probability and its count of runs: by FORM, then by subset sampling with each seed.
   */
  static Optional<List<double[]>> openTurns(
      ToDoubleFunction<double[]> margin, int dimension, int seeds)
      throws IOException, InterruptedException {
    return exchange(
        List.of("openturns", dimension, seeds),
        numbers -> rows(numbers, dimension).mapToDouble(margin).toArray());
  }

  /** One of BoTorch's runs, with the CPU seconds that its fit and its proposal took. */
  record TimedRun(double[] point, double fit, double proposal) {}

  /** BoTorch's runs on a problem, in their order. It asks for each result by pipe. */
  static Optional<List<TimedRun>> botorch(OptimisationCase problem, int runs, int seed)
      throws IOException, InterruptedException {
    List<TimedRun> made = new ArrayList<>();
    return exchange(
            Stream.concat(
                    Stream.of("botorch", problem.dimension(), problem.objectives(), runs, seed),
                    Arrays.stream(problem.reference()).boxed())
                .toList(),
            numbers -> {
              double[] point = Arrays.copyOfRange(numbers, 2, numbers.length);
              made.add(new TimedRun(point, numbers[0], numbers[1]));
              return problem.at().apply(point);
            })
        .map(none -> made);
  }

  /** Replies to the peer's lines that start with "?", and gives the numbers of its other lines. */
  private static Optional<List<double[]>> exchange(List<?> arguments, UnaryOperator<double[]> reply)
      throws IOException, InterruptedException {
    Process python = start(arguments.stream().map(String::valueOf).toList());
    List<double[]> printed = new ArrayList<>();
    try (BufferedReader requests = python.inputReader();
        BufferedWriter replies = python.outputWriter()) {
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        double[] numbers = numbers(line.substring(1));
        if (line.startsWith("?")) {
          replies.write(line(reply.apply(numbers)) + "\n");
          replies.flush();
        } else {
          printed.add(numbers);
        }
      }
    }
    return succeeds(python, arguments.get(0).toString()) ? Optional.of(printed) : Optional.empty();
  }

  private static Stream<double[]> rows(double[] numbers, int width) {
    return IntStream.range(0, numbers.length / width)
        .mapToObj(i -> Arrays.copyOfRange(numbers, i * width, (i + 1) * width));
  }

  static String line(double[] numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(" "));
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

  static double[] numbers(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}
