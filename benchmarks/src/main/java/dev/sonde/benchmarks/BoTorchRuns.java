package dev.sonde.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The points that BoTorch runs on a problem. They are seeded and take an hour in all, so they are
 * kept in {@code .build/botorch}; delete that folder after a change to a problem or to BoTorch.
 */
final class BoTorchRuns {
  private static final Path FOLDER = Path.of(".build", "botorch");

  private BoTorchRuns() {}

  /** Empty if BoTorch is missing. */
  static Optional<double[][]> of(OptimisationCase problem, int seed) {
    Path file = FOLDER.resolve("%s-%d-%d.txt".formatted(problem.name(), problem.runs(), seed));
    try {
      if (!Files.exists(file)) {
        Optional<List<CondaPeers.TimedRun>> runs =
            CondaPeers.botorch(problem, problem.runs(), seed);
        if (runs.isEmpty()) {
          return Optional.empty();
        }
        Files.createDirectories(FOLDER);
        Files.write(file, runs.get().stream().map(run -> CondaPeers.line(run.point())).toList());
      }
      return Optional.of(
          Files.readAllLines(file).stream().map(CondaPeers::numbers).toArray(double[][]::new));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
