package dev.sonde.simulators.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.results.OutputValues.Reading;
import dev.sonde.simulators.results.OutputValues.Unusable;
import dev.sonde.simulators.results.OutputValues.Value;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrintedResultsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "level=2.5",
        "  level : 2.5\r\n",
        "level\t2.5",
        "level = 2.5 m",
        "level = 2.5dB",
        "level   =  2.500000e+00 at=  1.0e+03",
        "level = 0.25D+01",
        "level = 2.5, after 3 steps",
        "level: 2.5.",
        "\033[1mlevel\033[0m = 2.5",
        "10%\rlevel = 2.5"
      })
  void theLastValueCounts(String line) throws IOException {
    assertThat(afterAnEarlierValue(line)).isEqualTo(new Value(2.5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "level is converging",
        "level: done",
        "level:",
        "level information",
        "level2 = 5",
        "level.max = 5",
        "sea level = 5",
        "level ======",
        "LEVEL = 5"
      })
  void proseAndOtherNamesLeaveTheValue(String line) throws IOException {
    assertThat(afterAnEarlierValue(line)).isEqualTo(new Value(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "level = nan",
        "level -Infinity",
        "level = ****",
        "level: ********",
        "level = 1,5",
        "level 1,5",
        "level =",
        "level = failed",
        "level: None",
        "level = 1.5k",
        "level = 1.5e",
        "level = 1.5E+",
        "level = 1.2.3",
        "level = 0x1F",
        "level = 1/3"
      })
  void aLaterBadValueIsNotHiddenByAnEarlierGoodOne(String line) throws IOException {
    assertThat(afterAnEarlierValue(line)).isInstanceOf(Unusable.class);
  }

  @Test
  void anotherCaseServesUnlessItIsAnotherOutput() throws IOException {
    OutputValues readings = read("GAIN = 3\nt = 4", "gain", "t", "T");

    assertThat(readings.get("gain")).contains(new Value(3));
    assertThat(readings.get("t")).contains(new Value(4));
    assertThat(readings.get("T")).isEmpty();
  }

  @Property(seed = "5")
  void aValueIsFoundAfterAnyLog(@ForAll String noise, @ForAll double value) throws IOException {
    String log = noise + "\nlevel " + noise + "\nlevel = " + noise + "\nlevel = " + value;

    assertThat(read(log, "level").get("level")).contains(new Value(value));
  }

  private static Reading afterAnEarlierValue(String line) throws IOException {
    return read("level = 1\n" + line, "level").get("level").orElseThrow();
  }

  private static OutputValues read(String log, String... outputs) throws IOException {
    return PrintedResults.read(new StringReader(log), List.of(outputs));
  }
}
