package dev.sonde.config.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.slurm.SlurmSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlurmKeysTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"-p short --comment='a b' --wait-all-nodes=1\"",
        "[\"-p short\", \"--comment=a b\", \"--wait-all-nodes=1\"]"
      })
  void optionsAreATextOrAList(String options) throws IOException {
    SlurmSettings settings = read("sbatch = " + options + ", setup = \"module load foo\"");
    assertThat(settings.options())
        .containsExactly("-p", "short", "--comment=a b", "--wait-all-nodes=1");
    assertThat(settings.setup()).containsExactly("module load foo");
    assertThat(settings.poll()).hasSeconds(30);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--array=1-9",
        "--arr=1",
        "-a1-9",
        "--wait",
        "-vW",
        "--wrap=ls",
        "--chdir=/tmp",
        "-D",
        "--job-name=a",
        "-Ja",
        "--output=a",
        "--test-only",
        "job.sh",
        ":"
      })
  void optionsThatWouldBreakTheBookkeepingAreRefusedByName(String option) {
    assertThatThrownBy(() -> read("sbatch = [\"--time=5\", \"%s\"]".formatted(option)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("study.conf:4: simulator.sbatch has", option);
  }

  @Test
  void otherMistakesComeAtOnce() {
    assertThatThrownBy(
            () -> read("sbatch = \"--comment='a\", setup = [\"#SBATCH -p a\"], poll = 10 ms"))
        .hasMessageContainingAll(
            "quotes closed", "put the option in simulator.sbatch", "at least 1 second");
  }

  /** With no runs to make, so that no Slurm is needed. */
  private SlurmSettings read(String keys) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("study.conf"),
            """
        name = river
        inputs = [{ name = x, range = [0, 1] }]
        outputs = [{ name = y }]
        simulator { type = slurm, command = "echo {x}", %s }
        budget.runs = 0
        """
                .formatted(keys));
    return (SlurmSettings) StudyFile.read(file, List.of()).simulation().orElseThrow().coupling();
  }
}
