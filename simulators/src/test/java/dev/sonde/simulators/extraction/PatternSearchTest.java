package dev.sonde.simulators.extraction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatternSearchTest {
  private static final Extraction.ByPattern DRAG =
      new Extraction.ByPattern("log.txt", "Cd *= *(\\S+)");

  private Path file;

  @BeforeEach
  @BeforeProperty
  void createFile() throws IOException {
    file = Files.createTempFile(Path.of("target"), "log", ".txt");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Cd = 1/Cd = 2 Cd=3/done | 3
      Cd = ********/Cd = 4,   | 4
      Cd = 1.25-105           | 1.25e-105
      Cd = 1.5D+03            | 1500
      """)
  void theLastMatchCounts(String log, double value) throws IOException {
    assertThat(PatternSearch.last(DRAG, Files.writeString(file, log.replace("/", "\r\n"))))
        .isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Cd = 1/Cd = ******** | log.txt:2: "********" is not a number
      Cd = 1/Cd = NaN      | log.txt:2: "NaN" is not finite
      Cd = 1,5             | has a comma
      Cl = 1               | no line of log.txt matches
      """)
  void aSpoiltLastMatchIsNotPassedOver(String log, String message) {
    assertThatThrownBy(
            () -> PatternSearch.last(DRAG, Files.writeString(file, log.replace('/', '\n'))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPatternThatBacktracksWithoutEndIsGivenUp() throws IOException {
    Files.writeString(file, "1".repeat(200));
    assertThatThrownBy(
            () -> PatternSearch.last(new Extraction.ByPattern("log.txt", "(.*1){30}x"), file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("takes too long");
  }

  @Test
  void aPatternThatOverflowsTheStackIsGivenUp() throws IOException {
    Files.writeString(file, "1".repeat(1_000_000));
    assertThatThrownBy(
            () -> PatternSearch.last(new Extraction.ByPattern("log.txt", "(1|22)*x"), file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("takes too long");
  }

  @Property(seed = "1", tries = 100)
  void printedValuesReadBackInAnyEncoding(
      @ForAll @Size(min = 1, max = 20) List<Double> values, @ForAll boolean wide)
      throws IOException {
    Files.writeString(
        file,
        values.stream().map(value -> "étape Cd = " + value + "\n").collect(Collectors.joining()),
        wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    assertThat(Arrays.stream(PatternSearch.all(DRAG, file)).boxed())
        .containsExactlyElementsOf(values);
  }

  @Property(seed = "2", tries = 300)
  void anyBytesGiveANumberOrAClearError(@ForAll byte[] bytes) throws IOException {
    Files.write(Files.writeString(file, "Cd = 1"), bytes, StandardOpenOption.APPEND);
    try {
      assertThat(PatternSearch.last(DRAG, file)).isFinite();
    } catch (BadInputException e) {
      assertThat(e.getMessage()).contains("log.txt").doesNotContainPattern("\\p{Cc}");
    }
  }
}
