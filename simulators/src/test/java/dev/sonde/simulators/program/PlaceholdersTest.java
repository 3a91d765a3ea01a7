package dev.sonde.simulators.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaceholdersTest {
  private static final Placeholders VALUES =
      new Placeholders(Map.of("x", "1", "x2", "2", "débit", "3", "study", "/a $1 \\{x}"));

  @Test
  void findsNamesButNotAShellsVariablesOrOtherBraces() {
    assertThat(Placeholders.namesIn("{b} ${HOME} {a.1-c} { c } {2*r} {débit} {b} {}"))
        .containsExactly("b", "a.1-c", "débit");
  }

  @Test
  void fillsInOnePassAndLeavesOtherBraces() {
    assertThat(VALUES.fill("{x}{x2} {{x}} ${x} {y} {x*2} {study}"))
        .isEqualTo("12 {1} ${x} {y} {x*2} /a $1 \\{x}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void keepsEncodingAndLineEnds(String name) throws IOException {
    Charset charset = Charset.forName(name);

    assertThat(VALUES.fill("€ {débit}\r\n{x}\r".getBytes(charset)))
        .isEqualTo("€ 3\r\n1\r".getBytes(charset));
  }

  @Property(seed = "4")
  void keepsAnyBytesThatHoldNoPlaceholder(@ForAll byte[] content) throws IOException {
    assertThat(VALUES.fill(content)).isEqualTo(content);
  }
}
