package dev.sonde.config.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void numbersAreExactAndMissingValuesEmpty() {
    assertThat(row(null, 3.0, -1.5e-7, Double.NaN, -4, 0.1 + 0.2))
        .isEqualTo(",3,-1.5e-7,,-4,0.30000000000000004\n");
  }

  @Test
  void textIsQuotedWhereItMustBe() {
    assertThat(row("plain", "a,b", "say \"x\"", "two\nlines", "#1"))
        .isEqualTo("plain,\"a,b\",\"say \"\"x\"\"\",\"two\nlines\",\"#1\"\n");
  }

  @Test
  void aFormulaStaysText() {
    assertThat(row("=1+1", "@a", "-b", " +c", "d;=1", "-2"))
        .isEqualTo("'=1+1,'@a,'-b,' +c,\"d;=1\",-2\n");
  }

  private static String row(Object... cells) {
    var text = new StringBuilder();
    new CsvWriter(text).row(Arrays.asList(cells));
    return text.toString();
  }
}
