package dev.sonde.simulators.dakota;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsFileTest {
  private Path file;

  @BeforeEach
  @BeforeProperty
  void createFile() throws IOException {
    file = Files.createTempFile(Path.of("target"), "results", ".out");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1500 2",
        "1.5D+03 f\r\n2 f\r\n",
        "\uFEFF1.5e3 f\n\n2.",
        "2 f2\n1500 f",
        "7 spare 1500 f 2 f2",
        "1500 obj_fn 2 con",
        "1500 F 2 F2",
        "1500 2\n[1 2]\n[ 3 4 ]\n[[ 1 2\n3 4 ]]\n0.5 seconds"
      })
  void valuesAreReadWithAndWithoutLabels(String text) throws IOException {
    assertThat(read(text, "f", "f2")).containsExactly(1500, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '  FAILED: no mesh' | the driver reported a failure
      fail 1 2            | the driver reported a failure
      ''                  | has 0 values for 2 functions
      1 2 3               | has 3 values for 2 functions
      1 ********          | results.out:1: "********", the value of f2, is not a number
      1,5 2,5             | "1,5", the value of f, is not a number
      f 1 f2 2            | "f" is not a number
      1 f2 2 g            | the value labelled f2 stands in the place of f
      """)
  void aFaultIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text, "f", "f2"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Property(seed = "1", tries = 200)
  void whatDakotaWouldWriteReadsBack(@ForAll Random random, @ForAll boolean labelled)
      throws IOException {
    double[] values =
        random
            .doubles(1 + random.nextInt(5))
            .map(u -> (u - 0.5) * Math.pow(10, random.nextInt(-200, 200)))
            .toArray();
    String[] names =
        IntStream.range(0, values.length).mapToObj(i -> i + "x:y").toArray(String[]::new);
    var text = new StringBuilder();
    for (int i = 0; i < values.length; i++) {
      String number = DakotaVariable.continuous("", values[i]).text();
      assertThat(number).matches("-?\\d\\.\\d{15}e[+-]\\d{2,3}");
      text.append(number).append(labelled ? "\t" + names[i] : "").append('\n');
    }
    double[] read = read(text.toString(), names);
    for (int i = 0; i < values.length; i++) {
      assertThat(read[i]).isCloseTo(values[i], within(Math.abs(values[i]) * 1e-15));
    }
  }

  @Property(seed = "2", tries = 1000)
  void anyTextGivesValuesOrAClearError(@ForAll("texts") String text) throws IOException {
    try {
      assertThat(read(text, "f", "f2")).hasSize(2);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).contains("results.out").doesNotContain("\0", "\n");
    }
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(
            "1 ", "-2e", "3\n", " f ", " f2 ", "[", "]", "*", "nan ", "fail", ",", "\0", "é", "\r")
        .list()
        .ofMaxSize(8)
        .map(parts -> String.join("", parts));
  }

  private double[] read(String text, String... names) throws IOException {
    var driver =
        new AnalysisDriver(
            AnalysisDriver.Format.STANDARD,
            List.of(),
            "params.in",
            "results.out",
            false,
            List.of(),
            Stream.of(names)
                .map(name -> new DakotaResponse(name, name, OptionalInt.empty()))
                .toList());
    Map<String, double[]> values = ResultsFile.read(driver, Files.writeString(file, text));
    return Stream.of(names).mapToDouble(name -> values.get(name)[0]).toArray();
  }
}
