package dev.sonde.benchmarks;

import dev.sonde.model.emulator.TrainingSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  /** The numbers that it prints. If the peer is missing, it says so and gives none. */
  static Optional<double[]> figures(List<String> arguments)
      throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder(
                Stream.concat(Stream.of(PYTHON, "benchmarks/conda_peers.py"), arguments.stream())
                    .toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (python.waitFor() != 0) {
      System.out.println(
          "The peer "
              + arguments.get(0)
              + " did not run; see docs/benchmarks.md for CONDA_PYTHON.");
      return Optional.empty();
    }
    return Optional.of(
        Arrays.stream(printed.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray());
  }
}
