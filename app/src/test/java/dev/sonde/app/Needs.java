package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sonde.simulators.program.CommandLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What some tests cannot do without: they skip where it is missing, but fail in CI. */
final class Needs {
  static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();

  private Needs() {}

  static Path shared(String name) {
    Path path = PROJECT.resolveSibling("shared").resolve(name);
    require(Files.exists(path), "../shared/" + name);
    return path;
  }

  static void program(String name) {
    require(CommandLine.locate(name, PROJECT).isPresent(), name);
  }

  static void rPackages(String... names) throws IOException, InterruptedException {
    program("Rscript");
    for (String name : names) {
      Process probe =
          new ProcessBuilder(
                  "Rscript", "-e", "quit(status = !nzchar(system.file(package = '" + name + "')))")
              .start();
      require(probe.waitFor() == 0, "the R package " + name);
    }
  }

  static void require(boolean present, String what) {
    assumeTrue(present || "true".equals(System.getenv("CI")), what + " is missing");
    assertThat(present).as("CI needs " + what).isTrue();
  }
}
