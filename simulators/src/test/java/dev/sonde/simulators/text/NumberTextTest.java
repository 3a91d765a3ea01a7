package dev.sonde.simulators.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTextTest {
  @ParameterizedTest
  @CsvSource({
    "' 12 ', 12",
    "+.5, 0.5",
    "5., 5",
    "1E3, 1000",
    "1.5D+03, 1500",
    "1.5d-3, 0.0015",
    "1.5-103, 1.5e-103",
    "-0.25+120, -0.25e120",
    "-nan, NaN",
    "nan(ind), NaN",
    "1.#QNAN, NaN",
    "Inf, Infinity",
    "-infinity, -Infinity",
    "1e999, Infinity"
  })
  void readsPlainAndFortranForms(String text, double expected) {
    assertThat(NumberText.parse(text).orElseThrow()).isEqualTo(Double.valueOf(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ".", "1f", "1d", "0x1p3", "1,5", "1e", "1-100", "1.5-3", "1_0", "***", "info"})
  void refusesWhatIsNoNumber(String text) {
    assertThat(NumberText.parse(text)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "3.0, 3",
    "0.0, 0",
    "-0.0, -0",
    "0.0001, 0.0001",
    "12345678.5, 12345678.5",
    "1e10, 10000000000",
    "1.5e-7, 1.5e-7",
    "-1e20, -1e20",
    "NaN, nan",
    "-Infinity, -inf"
  })
  void writesOrdinaryMagnitudesPlainly(double value, String expected) {
    assertThat(NumberText.format(value)).isEqualTo(expected);
  }

  @Property(seed = "1", tries = 5000)
  void everyDoubleRoundTrips(@ForAll long bits, @ForAll int numerator) {
    for (double value : new double[] {Double.longBitsToDouble(bits), numerator / 7e3}) {
      assertThat(NumberText.parse(NumberText.format(value)).orElseThrow())
          .isEqualTo(Double.valueOf(value));
    }
  }

  @Property(seed = "2", tries = 5000)
  void agreesWithJavaWhereBothHaveTheForm(
      @ForAll @Chars({'0', '1', '9', '.', 'e', '-', '+'}) @StringLength(max = 5) String text) {
    Double expected;
    try {
      expected = Double.valueOf(text);
    } catch (NumberFormatException e) {
      assertThat(NumberText.parse(text)).isEmpty();
      return;
    }
    assertThat(NumberText.parse(text).orElseThrow()).isEqualTo(expected);
  }
}
