package dev.sonde.simulators.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.program.CommandLine;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * What the parsers make of text that nobody meant for them. Their round trips are in their own
 * tests.
 */
class AnyTextTest {
  @Property(seed = "41", tries = 3000)
  void aResultsFileGivesAFiniteValueOrSaysWhyNot(@ForAll long seed) throws IOException {
    String text =
        damaged("{\"y\": [1.5], \"map\": [[1, null], [nan, 4]], \"z\": {\"y\": 2}}", seed);
    try {
      assertFinite(JsonResults.read(text, List.of("y", "map"), List.of("map")));
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("outputs.json ");
    }
  }

  @Property(seed = "42", tries = 3000)
  void aLogNeverGivesAValueThatIsNotFinite(@ForAll long seed) throws IOException {
    assertFinite(
        PrintedResults.read(
            new StringReader(damaged("step 1\ny = 1.5D+03 m\ny: 2.5e300", seed)), List.of("y")));
  }

  @Property(seed = "43", tries = 3000)
  void aCommandGivesWordsOrSaysWhyNot(@ForAll long seed) {
    String command = damaged("./run 'a b' \"c \\\" d\" e\\ f", seed);
    try {
      assertThat(String.join("", CommandLine.split(command)))
          .isNotEmpty()
          .hasSizeLessThanOrEqualTo(command.length());
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("no shell runs the command");
    }
  }

  private static void assertFinite(OutputValues readings) {
    if (readings.get("y").orElse(null) instanceof OutputValues.Value value) {
      assertThat(value.number()).isFinite();
    }
  }

  private static String damaged(String sound, long seed) {
    var random = new Random(seed);
    String[] pieces = {
      "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "inf", "9", "e", ".", " ", "\n", "|", "*",
      "\033[", ""
    };
    var text = new StringBuilder(sound);
    for (int edits = random.nextInt(1, 5); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(3), pieces[random.nextInt(pieces.length)]);
    }
    return text.toString();
  }
}
