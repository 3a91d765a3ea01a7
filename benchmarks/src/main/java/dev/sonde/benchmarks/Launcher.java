package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code ./sonde} as a user does, in a JVM of its own. */
final class Launcher {
  private Launcher() {}

  /** Returns the seconds that it took. Standard output goes to {@code out.txt} in the folder. */
  static double run(Path folder, String... arguments) throws IOException, InterruptedException {
    return with("", folder, arguments);
  }

  /** What a command prints. */
  static Table table(Path folder, String... arguments) throws IOException, InterruptedException {
    run(folder, arguments);
    return Table.read(folder.resolve("out.txt"));
  }

  /** With these options for its JVM. */
  static double with(String options, Path folder, String... arguments)
      throws IOException, InterruptedException {
    long started = System.nanoTime();
    if (start(options, folder, arguments).waitFor() != 0) {
      throw new IOException(
          List.of(arguments) + " failed: " + Files.readString(folder.resolve("err.txt")));
    }
    return (System.nanoTime() - started) / 1e9;
  }

  static Process start(String options, Path folder, String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of(Path.of("sonde").toAbsolutePath().toString()), Stream.of(arguments))
                .toList());
    builder.environment().merge("SONDE_JAVA_OPTS", options, (given, more) -> given + " " + more);
    return builder
        .directory(folder.toFile())
        .redirectOutput(folder.resolve("out.txt").toFile())
        .redirectError(folder.resolve("err.txt").toFile())
        .start();
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }
}
