package dev.sonde.config.table;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1.5,-2\n3,1250",
        " x , y \r\n 1.5 , -2 \r\n\r\n,\r\n 3 , 1250 \r\n",
        "x;y\n1,5;-2\n3;1.250\n",
        "x\ty\n1,5\t−2\n3\u00A0\t1\u202F250\n",
        "  x     y\n  0.15D+01  -2.\n  3\t\t1.25E3\n",
        "x y\n1,5 -2\n3 1250\n",
        "sep=;\nx;y\n1.5;-2\n3;1250\n",
        "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"3\",\"1250\"\n",
        "x,y\n1.5,-2\n3,\"1,250\"\n",
        "x,y,,\n1.5,-2,,\n3,1250,,\n",
        ",,\n,x,y\n,1.5,-2\n,3,1250\n",
        "Runs of 3 May\nx,y\n1.5,-2\n3,1250\n",
        "Runs, in May, by hand\nx,y\n1.5,-2\n3,1250\n",
        "Runs;\n;\nx;y\n1,5;-2\n3;1250\n",
        "Flood runs\n\nx y\n1.5 -2\n3 1250\n",
        "# a \"quote, b\nx,y\n1.5,-2\n# 9,9\n3,1250\n",
        "# made today\n# x y\n1.5e+00 -2.0e+00\n3.0e+00 1.25e+03\n",
        "x,y\n-,-\n1.5,-2\n3,1250\n",
        "x    y\n---  ----\n1.5  -2\n3    1250\n",
        "#x,y\n1.5,-2\n3,1250\n",
        "x,y\n[m],[kg/s]\n1.5,-2\n3,1250\n",
        "x,y\nm,kg/s\n1.5,-2\n3,1250\n",
        "% x y\n% m s\n1.5 -2\n3 1250\n",
        "x,y\n1.5,-2\nx,y\n3,1250\n",
        ",x,y\n0,1.5,-2\n1,3,1250\n",
        "\"\",\"x\",\"y\"\n\"1\",1.5,-2\n\"2\",3,1250\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 3 1250\n"
      })
  void everyWayOfSavingGivesTheSameTable(String text) throws IOException {
    Table table = read(text);

    assertThat(table.columns()).containsExactly("x", "y");
    assertThat(table.numbers("x")).containsExactly(1.5, 3);
    assertThat(table.numbers("y")).containsExactly(-2, 1250);
  }

  static List<Arguments> refusals() {
    return List.of(
        arguments("", ": has no header"),
        arguments("1,2\n3,4\n", ":1: has no header"),
        arguments("My runs\n1.5,2,3\n3,4,5\n", ":2: has no header"),
        arguments("x,y,x\n1,2,3\n", ":1: columns 1 and 3 are both named x"),
        arguments("x,y\n1,2\n3\n4,5\n", ":3: has 1 cell, split at commas"),
        arguments("x,y\n1,5,2\n2,5,3\n", ":2: has 3 cells"),
        arguments("x,y,note\n1,2,a\n1,5,2,\n3,4,\n", ":3: has 4 cells"),
        arguments("x y z\n1 2 3\n4 6\n", ":3: has 2 cells, split at spaces"),
        arguments("x,,y\n1,2,3\n", ":2: column 2 has a value but no name"),
        arguments("x,y\n1,2\n\"3,4\n5,6\n", ":3: a quote is not closed"),
        arguments("x,y\nspan,load\n1,2\n", ":1: this line and line 2 could both be the header"),
        arguments("run,x\n1,2\n2,4\nMean,3\n", ":4: the row \"Mean\" looks like a summary"),
        arguments("x,y\n1,2\n\n1O,3\n4,5\n", ":4: column x: \"1O\" is not a number"),
        arguments("x,y\n5%,2\n", ":2: column x: \"5%\" is not a number"),
        arguments("x;y\n1,234,5;2\n1;2\n", ":2: column x: \"1,234,5\" is not a number"),
        arguments("x;y\n1,234;2\n", ":2: column x: \"1,234\" could be 1.234 or 1234"),
        arguments("x;y\n1.234;2\n", ":2: column x: \"1.234\" could be 1.234 or 1234"),
        arguments("x\ty\n1.234\t1\n2.345\t2\n3,5\t3\n", ":2: column x: \"1.234\" could be"),
        arguments("a,b\n1,2\n", ": has no column x; its columns are a, b."));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void aRefusalNamesThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text).numbers("x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.resolve("runs.csv") + message);
  }

  @Test
  void otherCellsDecideTheDecimalMarkAndTheColumnsOwnComeFirst() throws IOException {
    assertThat(read("x;y\n1,234;0,5\n").numbers("x")).containsExactly(1.234);
    assertThat(read("x;y\n1,234;0.5\n").numbers("x")).containsExactly(1234);
    assertThat(read("x;y\n1.234;0,5\n2.5;1,5\n").numbers("x")).containsExactly(1.234, 2.5);
    assertThat(read("x,y\n1.234,2\n").numbers("x")).containsExactly(1.234);
  }

  @Test
  void missingCellsAreNanEvenInTheFirstRowAndColumn() throws IOException {
    Table table = read("x,y\nNA,n/a\n#N/A,1\n,2\nnan,3\n-Inf,\n");

    assertThat(table.numbers("x")).containsExactly(NaN, NaN, NaN, NaN, Double.NEGATIVE_INFINITY);
    assertThat(table.numbers("y")).containsExactly(NaN, 1, 2, 3, NaN);
  }

  @Test
  void aTypoLeavesAColumnNumericAndAStrayNumberDoesNotMakeItSo() throws IOException {
    Table table = read("x,note,empty\n1,good,\n2,7,NA\n3x,bad,\n");

    assertThat(table.columns().stream().filter(table::isNumeric)).containsExactly("x");
  }

  @Test
  void linesAreThoseOfTheFile() throws IOException {
    Table table = read("Title\n\nx,note\n1,\"a, \"\"b\"\"\n\n# c\"\n\n2,d\n");

    assertThat(table.text(0, "note")).isEqualTo("a, \"b\"\n\n# c");
    assertThat(List.of(table.line(0), table.line(1))).containsExactly(4, 8);
  }

  @Test
  void anExactNameComesBeforeAnotherCase() throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), "T\tt\tDébit\r\n1\t2\t3\r\n", UTF_16);
    Table table = Table.read(file);

    assertThat(table.numbers("t")).containsExactly(2);
    assertThat(table.find("débit")).contains("Débit");
    assertThat(table.find("flow")).isEmpty();
  }

  @Test
  void readsTablesOfUnusualShape() throws IOException {
    assertThat(read("water level\n1,5\n2\n").numbers("water level")).containsExactly(1.5, 2);
    assertThat(read("run,400,410\n1,2,3\n").columns()).containsExactly("run", "400", "410");
    assertThat(read("x,y\n").rowCount()).isZero();
    assertThat(read("a;b\nred wine;dry\n").text(0, "a")).isEqualTo("red wine");
    assertThat(read("Runs,2\nx,y,z\n1,2,3\n4,5,6\n").rowCount()).isEqualTo(2);
  }

  private Table read(String text) throws IOException {
    return Table.read(Files.writeString(folder.resolve("runs.csv"), text));
  }
}
