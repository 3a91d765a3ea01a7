package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.app.toy.PeakPlugin;
import dev.sonde.config.goal.GoalReader;
import dev.sonde.config.table.Table;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Adds a goal as a contributor would: a package, and a line in the registry. The line is only on
 * the class path of the JVMs that this test starts, so other tests see the built-in goals alone.
 */
@Timeout(200)
class GoalPluginTest {
  /** The curve 2 − (x − 0.33)², whose highest point on a grid of tenths is 1.9991, at 0.3. */
  private static final String MODEL =
      """
      #!/bin/sh
      awk -v x="$1" 'BEGIN { printf "y = %.12f\\n", 2 - (x - 0.33) ^ 2 }'
      """;

  private static final String STUDY =
      """
      name = hill
      inputs = [{ name = x, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator.command = "./model.sh {x}"
      budget { runs = 8, initial = 6 }
      goal { type = peak, steps = 10, batch = 2 }
      """;

  @TempDir Path scratch;

  @BeforeEach
  void registerTheGoalAndWriteAStudy() throws IOException {
    Path services = Files.createDirectories(scratch.resolve("plugin/META-INF/services"));
    Files.writeString(services.resolve(GoalReader.class.getName()), PeakPlugin.class.getName());
    Files.writeString(scratch.resolve("study.conf"), STUDY);
    assertThat(Files.writeString(scratch.resolve("model.sh"), MODEL).toFile().setExecutable(true))
        .isTrue();
  }

  @Test
  void aNewGoalHasItsKeysReadAndChecked() throws Exception {
    assertThat(sonde("check", "study.conf").expect(0).err())
        .contains("It seeks the peak in 10 steps.");
    assertThat(
            sonde("check", "study.conf", "--set", "goal.steps=1", "--set", "goal.step=5")
                .expect(2)
                .err())
        .contains("goal.steps is 1", "goal.step is not a known key; did you mean steps?");
  }

  @Test
  @Tag("system")
  void aNewGoalHasItsAnswerInTheStatusAndAnExport() throws Exception {
    assertThat(sonde("run", "study.conf", "--dir", "hill", "--no-serve").expect(0).err())
        .contains("export hill best   # the peak");

    assertThat(sonde("status", "hill").expect(0).out())
        .contains("hill is done", "The peak is at 0.3.");
    JsonNode status = sonde("status", "hill", "--json").json();
    assertThat(status.path("goal").asText()).isEqualTo("peak");
    assertThat(status.path("headline").asText()).isEqualTo("The peak is at 0.3.");
    assertThat(status.path("peak_height").asDouble()).isCloseTo(1.9991, within(1e-3));

    Table best = sonde("export", "hill", "best").table(scratch);
    assertThat(best.columns()).containsExactly("position", "height");
    assertThat(best.numbers("position")).containsExactly(new double[] {0.3}, within(1e-12));
    assertThat(best.numbers("height")).containsExactly(status.path("peak_height").asDouble());
  }

  @Test
  void aNewGoalHasItsExportsInTheHelp() throws Exception {
    assertThat(sonde("export", "--help").expect(0).out())
        .containsPattern("For goal.type = peak:\n  best +the peak, 100% of the way up");
  }

  private Cli sonde(Object... arguments) throws IOException, InterruptedException {
    Path out = scratch.resolve("out");
    Path err = scratch.resolve("err");
    List<String> command = new ArrayList<>(Cli.command(List.of(), arguments).command());
    int classPath = command.indexOf("-cp") + 1;
    command.set(classPath, command.get(classPath) + File.pathSeparator + scratch.resolve("plugin"));
    Process sonde =
        new ProcessBuilder(command)
            .directory(scratch.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      return new Cli(sonde.waitFor(), Files.readString(out), Files.readString(err));
    } finally {
      sonde.destroyForcibly();
    }
  }
}
