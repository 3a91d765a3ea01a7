package dev.sonde.config.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class TablePropertiesTest {
  @Property(seed = "7", tries = 300)
  void whatIsWrittenIsReadExactlyInEveryDialect(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int columns,
      @ForAll @IntRange(min = 1, max = 8) int rows)
      throws IOException {
    var random = new Random(seed);
    double[][] values = new double[columns][rows];
    var csv = new StringBuilder();
    var writer = new CsvWriter(csv);
    writer.row(List.of("a", "b", "c", "d", "e").subList(0, columns));
    for (int row = 0; row < rows; row++) {
      Double[] cells = new Double[columns];
      for (int column = 0; column < columns; column++) {
        double scaled = random.nextGaussian() * Math.pow(10, random.nextInt(-20, 11));
        values[column][row] = random.nextBoolean() ? scaled : random.nextInt(2000);
        cells[column] = values[column][row];
      }
      writer.row(List.of(cells));
    }

    for (String separator : List.of(",", ";", "\t", "  ")) {
      for (char mark : separator.equals(",") ? new char[] {'.'} : new char[] {'.', ','}) {
        Table table = read(csv.toString().replace(",", separator).replace('.', mark));
        assertThat(table.columns().stream().map(table::numbers).toArray(double[][]::new))
            .isDeepEqualTo(values);
      }
    }
  }

  @Property(seed = "8", tries = 5000)
  void anyTextGivesATableOrAClearError(
      @ForAll
          @Chars({'x', 'y', '1', '2', '0', ',', ';', '.', '\t', ' ', '\n', '"', '#', '-', '\u00A0'})
          @StringLength(max = 40)
          String text)
      throws IOException {
    try {
      Table table = read(text);
      assertThat(table.columns()).isNotEmpty().doesNotHaveDuplicates();
      for (String column : table.columns()) {
        assertThat(table.numbers(column)).hasSize(table.rowCount());
      }
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining(".csv:");
    }
  }

  private static Table read(String text) throws IOException {
    Path file = Files.createTempFile("table", ".csv");
    try {
      return Table.read(Files.writeString(file, text));
    } finally {
      Files.delete(file);
    }
  }
}
