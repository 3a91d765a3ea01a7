package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sonde.simulators.program.CommandLine;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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

  /**
   * Runs a script in Debian's Python, which must have these modules, and returns what it printed.
   */
  static String python(Path folder, String modules, String script)
      throws IOException, InterruptedException {
    program("/usr/bin/python3");
    require(
        new ProcessBuilder("/usr/bin/python3", "-c", "import " + modules).start().waitFor() == 0,
        "Python with " + modules);
    Process python =
        new ProcessBuilder("/usr/bin/python3", "-B", "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(python.waitFor()).as(printed).isZero();
    return printed;
  }

  static void require(boolean present, String what) {
    assumeTrue(present || "true".equals(System.getenv("CI")), what + " is missing");
    assertThat(present).as("CI needs " + what).isTrue();
  }
}
