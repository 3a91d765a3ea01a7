package dev.sonde.benchmarks;

import dev.sonde.model.emulator.TrainingSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What {@code peers.py} measured of another program. */
record PeerMeasurement(String name, double fit, double rmse, double predict) {
  /** Debian's, which has its packages. */
  static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  /** Empty if it takes longer than {@code patience}. */
  static Optional<PeerMeasurement> run(
      String name, TrainingSet train, TrainingSet test, int repeats, Duration patience)
      throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Process python =
          new ProcessBuilder(
                  PYTHON,
                  "benchmarks/peers.py",
                  name,
                  write(scratch.path().resolve("train"), train),
                  write(scratch.path().resolve("test"), test),
                  "" + repeats)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      if (!python.waitFor(patience.toSeconds(), TimeUnit.SECONDS)) {
        python.destroyForcibly().waitFor();
        return Optional.empty();
      }
      if (python.exitValue() != 0) {
        throw new IOException(
            name
                + " failed; on Debian, install python3-sklearn, python3-openturns and libopenblas0.");
      }
      String[] words =
          new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
              .strip()
              .split(" ", -1);
      return Optional.of(
          new PeerMeasurement(
              name,
              Double.parseDouble(words[0]),
              Double.parseDouble(words[1]),
              Double.parseDouble(words[2])));
    }
  }

  private static String write(Path file, TrainingSet runs) throws IOException {
    return Files.write(file, SampleStatistics.rows(runs)).toString();
  }
}
