package dev.sonde.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs {@code ./sonde} as a user does, in a JVM of its own. */
final class Launcher {
  private Launcher() {}

  /** Returns the seconds that it took. Standard output goes to {@code out.txt} in the folder. */
  static double run(Path folder, String... arguments) throws IOException, InterruptedException {
    return with("", folder, arguments);
  }

  /** With these options for its JVM. */
  static double with(String options, Path folder, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Path.of("sonde").toAbsolutePath().toString()));
    command.addAll(List.of(arguments));
    Path errors = folder.resolve("err.txt");
    long started = System.nanoTime();
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().merge("SONDE_JAVA_OPTS", options, (given, more) -> given + " " + more);
    Process process =
        builder
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out.txt").toFile())
            .redirectError(errors.toFile())
            .start();
    if (process.waitFor() != 0) {
      throw new IOException(command + " failed: " + Files.readString(errors));
    }
    return (System.nanoTime() - started) / 1e9;
  }
}
