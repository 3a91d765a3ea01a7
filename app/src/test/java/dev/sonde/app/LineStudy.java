package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * A study of y = 2a + b whose simulator logs each start, so that a test can tell a run that was
 * paid twice.
 */
record LineStudy(Path scratch) {
  private static final String SCRIPT =
      """
      echo "$2" >> "$1/starts"
      while [ -e "$1/hold" ] && [ "$2" -ge "$(cat "$1/hold")" ]; do sleep 0.05; done
      awk -v a="$3" -v b="$4" 'BEGIN { printf "y %.17g\\n", 2 * a + b }'
      """;

  static LineStudy write(Path scratch) throws IOException {
    Files.writeString(scratch.resolve("line.sh"), SCRIPT);
    Files.writeString(scratch.resolve("starts"), "");
    Files.writeString(
        scratch.resolve("study.conf"),
        """
        name = line, inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }], outputs = [{ name = y }]
        simulator { command = [sh, "{study}/line.sh", "{study}", "{run}", "{a}", "{b}"], slots = 2 }
        emulator { inference = map, kernel = matern52, trend = constant, transform = none, warp = none }
        """);
    return new LineStudy(scratch);
  }

  Path dir() {
    return scratch.resolve("line.sonde");
  }

  Path journal() {
    return dir().resolve("journal.db");
  }

  Cli run(int budget, String... overrides) {
    return Cli.run(
        scratch.resolve("study.conf"),
        dir(),
        Stream.concat(Stream.of("budget.runs=" + budget), Stream.of(overrides))
            .toArray(String[]::new));
  }

  /** For a JVM of its own. */
  Object[] arguments(int budget, String... more) {
    return Stream.concat(
            Stream.of(
                "run",
                scratch.resolve("study.conf"),
                "--dir",
                dir(),
                "--no-serve",
                "--set",
                "budget.runs=" + budget),
            Stream.of(more))
        .toArray();
  }

  /** Runs from this number on wait until they are released. */
  void hold(int from) throws IOException {
    Files.writeString(scratch.resolve("hold"), "" + from);
  }

  void release() throws IOException {
    Files.deleteIfExists(scratch.resolve("hold"));
  }

  List<String> starts() throws IOException {
    return Files.readAllLines(scratch.resolve("starts"));
  }

  void awaitStarts(int count) {
    await().atMost(Duration.ofMinutes(1)).until(() -> starts().size() >= count);
  }

  List<Run> runs() {
    return StoredStudy.read(dir()).runs();
  }

  /** Every result is the formula's at its journalled inputs, and no run was started twice. */
  void assertSound(int results) throws IOException {
    assertThat(runs())
        .hasSize(results)
        .allSatisfy(
            run ->
                assertThat(run.outputs().get("y"))
                    .as("run " + run.number())
                    .isCloseTo(2 * run.inputs().get("a") + run.inputs().get("b"), within(1e-12)));
    assertThat(starts()).doesNotHaveDuplicates();
  }
}
