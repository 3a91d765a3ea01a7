package dev.sonde.config.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablePartsTest {
  private static final int ROWS = 250_000;

  @TempDir Path scratch;

  @Test
  void thePartsOfALargeFileAreItsRowsWithTheirLines() throws IOException {
    Path file =
        write(
            "\uFEFF# made today\r\nx,note\r\n",
            i ->
                i % 7 == 0
                    ? i + ".5,\"two\r\nlines, and a comma\"\r\n"
                    : i + ".5,one line of text\r\n",
            "");
    Table whole = Table.read(file);

    List<Table> parts = parts(file);

    assertThat(parts).hasSizeGreaterThan(2);
    assertThat(
            Arrays.equals(
                numbers(parts), IntStream.range(0, ROWS).mapToDouble(i -> i + 0.5).toArray()))
        .isTrue();
    assertThat(
            parts.stream()
                .flatMapToInt(part -> IntStream.range(0, part.rowCount()).map(part::line))
                .toArray())
        .isEqualTo(IntStream.range(0, ROWS).map(whole::line).toArray());
  }

  @Test
  void aLaterPartTakesItsDecimalMarkFromTheFirst() throws IOException {
    Path file =
        write("x\tnote\n", i -> (i < 100 ? "0,5" : "1.250") + "\tone line of text, or more\n", "");

    assertThat(numbers(parts(file))[ROWS - 1]).isEqualTo(1250);
  }

  @Test
  void aFaultAtTheEndNamesItsLine() throws IOException {
    Path file = write("x,note\n", i -> i + ",one line of text or more\n", "Total,\n");

    assertThatThrownBy(() -> parts(file))
        .hasMessageContaining(":" + (ROWS + 2) + ": the row \"Total\" looks like a summary");
  }

  private Path write(String top, IntFunction<String> row, String end) throws IOException {
    return Files.writeString(
        scratch.resolve("t.csv"),
        IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("", top, end)));
  }

  private static double[] numbers(List<Table> parts) {
    return parts.stream().flatMapToDouble(part -> Arrays.stream(part.numbers("x"))).toArray();
  }

  private static List<Table> parts(Path file) {
    try (TableParts parts = new TableParts(file)) {
      return Stream.generate(parts::next)
          .takeWhile(Optional::isPresent)
          .map(Optional::orElseThrow)
          .toList();
    }
  }
}
