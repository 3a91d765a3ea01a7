package dev.sonde.simulators.program;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @Test
  void splitsAsAShellDoesAndExpandsNothing() {
    assertThat(CommandLine.split(" a\\ b 'c \\ d'\"e \\\" \\n\" '' \\\n $HOME * '|' \\; x>1"))
        .containsExactly("a b", "c \\ de \" \\n", "", "$HOME", "*", "|", ";", "x>1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a | b", "a > f", "a && b", "a ; b", "a 2>&1", "a &", "a 'b", "a \"b"})
  void refusesWhatNeedsAShell(String command) {
    assertThatThrownBy(() -> CommandLine.split(command))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no shell runs the command", "put it in a script");
  }

  @Property(seed = "3")
  void quotedWordsComeBack(@ForAll @Size(max = 5) List<String> words) {
    String command =
        words.stream().map(word -> "'" + word.replace("'", "'\\''") + "'").collect(joining(" "));

    assertThat(CommandLine.split(command)).isEqualTo(words);
  }

  @Test
  void looksInTheStudyFolderBeforeThePath(@TempDir Path study) throws IOException {
    Path local = Files.createFile(study.resolve("sh"));

    assertThat(CommandLine.locate("sh", study).orElseThrow()).isExecutable().isNotEqualTo(local);
    assertThat(CommandLine.locate("./sh", study)).contains(local);
    assertThat(CommandLine.locate("{study}/sh", study)).contains(local);
    assertThat(CommandLine.locate("./ls", study)).isEmpty();
    assertThat(CommandLine.locate("no-such-solver", study)).isEmpty();

    assertThat(local.toFile().setExecutable(true)).isTrue();
    assertThat(CommandLine.locate("sh", study)).contains(local);
  }
}
