package dev.sonde.simulators.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.results.OutputValues.Reading;
import dev.sonde.simulators.results.OutputValues.Unusable;
import dev.sonde.simulators.results.OutputValues.Value;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonResultsTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.5", ".5", "5e-1", "\"0.5\"", "[0.5]", "0.5,"})
  void readsANumberAsScriptsWriteIt(String value) throws IOException {
    assertThat(read(document(value))).isEqualTo(new Value(0.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "nan", "-nan", "Infinity", "-inf", "1e999", "\"NaN\""})
  void callsBareNanNotFinite(String value) throws IOException {
    assertThat(((Unusable) read(document(value))).problem()).startsWith("is not finite");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "true", "\"high\"", "[]", "[1, 2]", "[[1]]", "{\"y\": 1}"})
  void takesNothingElseForANumber(String value) throws IOException {
    assertThat(read(document(value))).isInstanceOf(Unusable.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1]", "{\"y\": 1,5}", "{\"y\": }", "{\"y\": 1} {\"y\": 2}", "y = 1"})
  void refusesWhatIsNotOneObject(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("outputs.json ")
        .hasMessageNotContaining("\n");
  }

  @Property(seed = "6", tries = 200)
  void aWholeFileIsReadAndHalfAFileNever(@ForAll double value) throws IOException {
    String text = document("[" + value + "]");

    assertThat(read(text)).isEqualTo(new Value(value));
    for (int length = 0; length < text.length(); length++) {
      String part = text.substring(0, length);
      assertThatThrownBy(() -> read(part)).isInstanceOf(BadInputException.class);
    }
  }

  private static String document(String value) {
    return "{\"log\": {\"y\": [7, nan]}, \"y\": " + value + "}";
  }

  private static Reading read(String text) throws IOException {
    return JsonResults.read(text, List.of("y"), List.of()).get("y").orElseThrow();
  }
}
