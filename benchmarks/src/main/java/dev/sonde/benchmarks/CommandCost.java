package dev.sonde.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a whole command took, by GNU time: its CPU and elapsed seconds, and its greatest resident
 * memory.
 */
record CommandCost(double cpu, double seconds, double megabytes) {
  static CommandCost ofSonde(Path folder, String options, String... arguments)
      throws IOException, InterruptedException {
    return of(
        folder,
        options,
        Stream.concat(Stream.of(Path.of("sonde").toAbsolutePath().toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** Standard output goes to {@code out.txt} in the folder. {@code options} are for sonde's JVM. */
  static CommandCost of(Path folder, String options, String... command)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of("/usr/bin/time", "-f", "%U %S %e %M", "-o", "time.txt"),
                    Stream.of(command))
                .toList());
    builder.environment().merge("SONDE_JAVA_OPTS", options, (given, more) -> given + " " + more);
    builder
        .directory(folder.toFile())
        .redirectOutput(folder.resolve("out.txt").toFile())
        .redirectError(folder.resolve("err.txt").toFile());
    if (builder.start().waitFor() != 0) {
      throw new IOException(
          List.of(command) + " failed: " + Files.readString(folder.resolve("err.txt")));
    }
    double[] figures =
        Stream.of(Files.readString(folder.resolve("time.txt")).strip().split(" ", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new CommandCost(figures[0] + figures[1], figures[2], figures[3] / 1024);
  }
}
