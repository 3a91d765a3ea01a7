package dev.sonde.simulators.pest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PestTemplateTest {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private Path file;

  @BeforeEach
  @BeforeProperty
  void createFile() throws IOException {
    file = Files.createTempFile(Path.of("target"), "deck", ".tpl");
  }

  @ParameterizedTest
  @CsvSource({
    "3, 12, 3.0",
    "0.123456789, 8, 0.123457",
    "0.123456789, 4, .123",
    "-0.123456789, 4, -.12",
    "12345.678, 6, 12346.",
    "1.23456e-10, 6, .12e-9",
    "1.25e-105, 10, 1.25e-105",
    "9.9996, 4, 10.0",
    "123456789, 5, 1.2e8",
    "123, 3, 123",
    "0, 3, 0.0",
    "1e-30, 3, 0.0"
  })
  void asManyDigitsAsFitAreWritten(double value, int width, String text) {
    assertThat(FixedWidthNumber.real(value, width, -ANY, ANY)).contains(text);
  }

  @Test
  void roundingStaysInTheRangeOrIsRefused() {
    assertThat(FixedWidthNumber.real(0.9996, 4, 0.5, 0.9999)).contains(".999");
    assertThat(FixedWidthNumber.real(1e-30, 3, 1e-31, 1)).isEmpty();
    assertThat(FixedWidthNumber.whole(120, 3)).contains("120");
    assertThat(FixedWidthNumber.whole(-120, 3)).isEmpty();
  }

  @Property(seed = "1", tries = 500)
  void aValueReadsBackToTheDigitsThatThereIsRoomFor(
      @ForAll Random random, @ForAll @IntRange(min = 8, max = 26) int width) {
    double value =
        random.nextGaussian()
            * Math.pow(10, random.nextInt(-12, 12) * (random.nextBoolean() ? 1 : 20));
    String text = FixedWidthNumber.real(value, width, -ANY, ANY).orElseThrow();
    assertThat(text.length()).isLessThanOrEqualTo(width);
    assertThat(Double.parseDouble(text))
        .isCloseTo(value, within(width >= 25 ? 0 : Math.abs(value) * 5 * Math.pow(10, 7 - width)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "windows-1252"})
  void allElseIsKeptByteForByte(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    String mark = encoding.startsWith("UTF") ? "\uFEFF" : "";
    Files.writeString(file, mark + "JTF §\r\n°C {k} §k§§ k2 §\r\n", charset);
    assertThat(PestTemplate.isTemplate(file)).isTrue();
    assertThat(PestTemplate.read(file).fill(space -> space.name().equals("k") ? "1." : "2.5"))
        .isEqualTo((mark + "°C {k}  1.   2.5\r\n").getBytes(charset));
  }

  @Test
  void aDeckThatOnlyStartsLikeOneIsNoTemplate() throws IOException {
    assertThat(PestTemplate.isTemplate(Files.writeString(file, "ptf = {k}\n"))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "ptf a/x, :1: ptf needs a marker",
    "ptf/x, :1: ptf needs a marker",
    "ptf ~/x/~k/~, :3: a marker ~ is not closed",
    "ptf ~/~ ~, :2: two markers"
  })
  void aFaultIsNamedWithItsLine(String text, String message) throws IOException {
    assertThat(PestTemplate.isTemplate(Files.writeString(file, text.replace('/', '\n')))).isTrue();
    assertThatThrownBy(() -> PestTemplate.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file + message);
  }

  @Property(seed = "2", tries = 500)
  void anyTextIsFilledBackToItselfOrGivesAClearError(@ForAll("bodies") String body)
      throws IOException {
    String whole = "ptf ~\n" + body;
    Files.writeString(file, whole);
    try {
      assertThat(
              PestTemplate.read(file)
                  .fill(space -> whole.substring(space.start(), space.start() + space.width())))
          .isEqualTo(body.getBytes(StandardCharsets.UTF_8));
    } catch (BadInputException e) {
      assertThat(e.getMessage()).containsPattern("\\.tpl:\\d+: .*marker");
    }
  }

  @Provide
  Arbitrary<String> bodies() {
    return Arbitraries.of("~k~", "~ é ~", "~", " ", "1", "\n", "\r\n", "\r")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }
}
