package dev.sonde.goals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.config.data.FieldTable;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.FieldFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of file, saved in the ways that people and their programs save it. */
class SavedFilesTest {
  private static final String STUDY =
      """
      # Étude
      name = crue
      inputs = [{ name = flow, range = [300, 3500] }, { name = "débit", range = [-1, 1] }]
      outputs = [{ name = level }, { name = speed }]
      simulator { type = external }
      budget { runs = 20 }
      """;

  enum Kind {
    RUNS(
        "run,flow,débit,level\n1,1250.5,0.25,52.5\n1003,3400,-0.5,\n",
        "[1 [1250.5, 0.25] [52.5], 1003 [3400.0, -0.5] []]"),
    TOLD(
        "run,level\n1000,1052.5\n1003,-0.5\n7,2.25\n",
        "[1000 [] [1052.5], 1003 [] [-0.5], 7 [] [2.25]]"),
    POINTS(
        "flow,débit\n1250.5,0.25\n3400,-0.5\n",
        "[{flow=1250.5, débit=0.25}, {flow=3400.0, débit=-0.5}]"),
    OBSERVATIONS("flow,level\n1250.5,52.25\n3400,-0.5\n", "[[1250.5, 3400.0], [52.25, -0.5]]"),
    TARGETS(
        "output,value,sd,lower,upper\nlevel,,,-1.5,4.5\nspeed,1250.5,0.25,,\n",
        "[[1.0, 0.0, 1.5], [0.25, 0.0, 1250.5]]"),
    FIELDS(
        "run,t0,t1,t2\n2,3400,-0.5,\n1,1250.5,0.25,3\n",
        "[[1250.5, 0.25, 3.0], [3400.0, -0.5, NaN]]"),
    SERIES("0,0.5,10\n1250.5,0.25,3\n3400,-0.5,4\n", "[[1250.5, 0.25, 3.0], [3400.0, -0.5, 4.0]]"),
    MAP("1250.5,0.25,3\n3400,-0.5,4\n", "[1250.5, 0.25, 3.0, 3400.0, -0.5, 4.0]");

    final String clean;
    final String meaning;

    Kind(String clean, String meaning) {
      this.clean = clean;
      this.meaning = meaning;
    }
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyOrdinaryVariantReadsLikeTheCleanFile(Kind kind) throws IOException {
    String csv = kind.clean;
    String european = csv.replace(',', ';').replace('.', ',');
    String bare = csv.lines().findFirst().orElseThrow().replaceAll("[^,]", "") + "\n";
    List<String> variants =
        new ArrayList<>(
            List.of(
                csv,
                csv.replace("\n", "\r\n"),
                csv.replace('\n', '\r'),
                csv.strip(),
                csv.replace("\n", "\n \n"),
                csv.replace(',', ';'),
                csv.replace(',', '\t'),
                csv.replace(",", ", "),
                european,
                "sep=;\n" + european,
                csv.replaceAll("[^,\n]+", "\"$0\""),
                csv.replace("\n", ",\n"),
                csv + bare + bare,
                "Flood report" + bare + bare + csv,
                "# Exported: 2024-05-03\n" + csv,
                "```csv\n" + csv + "```\n",
                csv.replace('-', '−'),
                csv.replace("0.25", "2.5D-01"),
                csv.toUpperCase(Locale.ROOT)));
    if (kind != Kind.MAP) {
      variants.add(
          csv.lines()
              .map(line -> String.join(",", reversed(line.split(",", -1))))
              .collect(Collectors.joining("\n")));
      variants.add(csv.replaceAll("(\\d)(\\d{3}[.\\d]*)", "\"$1,$2\""));
      variants.add(european.replaceAll("(\\d)(\\d{3})", "$1\u00A0$2"));
    }
    if (kind != Kind.MAP && kind != Kind.SERIES) {
      variants.add(csv.replace("\n", ",checked\n").replaceFirst("checked", "Remarks"));
    }
    for (String variant : variants) {
      for (byte[] bytes : encodings(variant)) {
        assertThat(meaning(kind, bytes)).as(variant).isEqualTo(kind.meaning);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aNumberThatIsMisspeltIsNamed(Kind kind) throws IOException {
    String number = kind == Kind.TOLD ? "1052.5" : "1250.5";
    for (String misspelt :
        List.of("about " + number, "(" + number + ")", number + "-", "１２５０", "*****")) {
      assertThat(
              meaning(kind, kind.clean.replace(number, misspelt).getBytes(StandardCharsets.UTF_8)))
          .contains("saved.csv:", "\"" + misspelt + "\" is not a number");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      MAP | 1,5/2,25/3 | "1,5" could be one number or two
      MAP | "1,250.5",2/3,4 | "1,250.5" has a comma in it
      MAP | 0,5;2/3.400;4 | both points and commas
      MAP | 1.250,5;2/3;4 | "1.250,5" is not a number
      MAP | *****/2/3 | "*****" is not a number
      SERIES | 1,2,3/4,5,6 | has 1 rows if its first line of numbers is its header
      SERIES | 1,3,2/4,5,6/7,8,9 | has 3 rows
      SERIES | length,0,0.5,10/1,4,5,6/2,7,8,9 | call it run
      TOLD | run;level/1.000;2 | could be 1 or 1000
      """)
  void whatCouldBeReadTwoWaysIsRefusedWithTheCause(Kind kind, String lines, String cause)
      throws IOException {
    assertThat(meaning(kind, lines.replace('/', '\n').getBytes(StandardCharsets.UTF_8)))
        .contains("saved.csv", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run,0,0.5,10\n2,4,5,6\n1,1,2,3",
        "Run;10,0;0,50;0\n1;3;2;1\n2;6;5;4",
        ",0,0.5,10\n0,1,2,3\n1,4,5,6",
        "0 5e-1 1e1\n1 2 3\n4 5 6"
      })
  void cellsMayBeNamedByTheirTimes(String text) throws IOException {
    assertThat(meaning(Kind.SERIES, text.getBytes(StandardCharsets.UTF_8)))
        .isEqualTo("[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]");
  }

  @Test
  void emptyCellsRoundAMapAreHolesOrPaddingAsItsSizeSays() throws IOException {
    Path map = Files.writeString(folder.resolve("map.csv"), "1,2,\n3,4,\n");

    assertThat(FieldFile.read(map, Optional.of(4))).containsExactly(1, 2, 3, 4);
    assertThat(FieldFile.read(map, Optional.of(6)))
        .containsExactly(1, 2, Double.NaN, 3, 4, Double.NaN);
    assertThatThrownBy(() -> FieldFile.read(map, Optional.empty()))
        .hasMessageContaining("has 4 values, or 6 if");
  }

  @Test
  void aStudyFileReadsAlikeInEveryEncodingAndWithAnyLineEnds() throws IOException {
    String clean = study("").text().json();
    for (String end : List.of("\n", "\r\n", "\r")) {
      for (byte[] bytes : encodings(STUDY.replace("\n", end))) {
        assertThat(
                StudyFile.read(Files.write(folder.resolve("saved.conf"), bytes), List.of())
                    .text()
                    .json())
            .isEqualTo(clean)
            .contains("débit");
      }
    }
  }

  /** What sonde makes of the file, or why it refuses it. */
  private String meaning(Kind kind, byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("saved.csv"), bytes);
    InputSpace space = study("").space();
    try {
      return switch (kind) {
        case RUNS -> shown(RunTable.runs(Table.read(file), space, List.of("level"), Map.of()));
        case TOLD -> shown(RunTable.told(Table.read(file), space, List.of("level"), Map.of()));
        case POINTS -> RunTable.points(Table.read(file), space).toString();
        case OBSERVATIONS ->
            measured(
                "type = invert, observations = saved.csv, noise { level = 1 }, prior = [{ input = \"débit\", mean = 0, sd = 0.3 }]");
        case TARGETS -> measured("type = history-match, targets = saved.csv");
        case FIELDS -> aligned(file, List.of("t0", "t1", "t2"));
        case SERIES -> aligned(file, List.of("0", "0.5", "10"));
        case MAP -> Arrays.toString(FieldFile.read(file, Optional.of(6)));
      };
    } catch (BadInputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private String aligned(Path file, List<String> cells) throws IOException {
    Table runs =
        Table.read(Files.writeString(folder.resolve("runs.csv"), "run,flow\n1,300\n2,400\n"));
    return FieldTable.read(file, runs, CellLayout.named(cells)).values().stream()
        .map(row -> Arrays.toString(row.orElseThrow()))
        .toList()
        .toString();
  }

  private String measured(String goal) throws IOException {
    return study("goal { " + goal + " }").measurements().columns().values().stream()
        .map(Arrays::toString)
        .toList()
        .toString();
  }

  private Study study(String more) throws IOException {
    return StudyFile.read(Files.writeString(folder.resolve("study.conf"), STUDY + more), List.of());
  }

  private static String shown(List<RunTable.Row> rows) {
    return rows.stream()
        .map(
            row ->
                row.number().orElse(0) + " " + row.inputs().values() + " " + row.outputs().values())
        .toList()
        .toString();
  }

  private static List<String> reversed(String[] cells) {
    return IntStream.range(0, cells.length).mapToObj(i -> cells[cells.length - 1 - i]).toList();
  }

  private static List<byte[]> encodings(String text) {
    Charset windows = Charset.forName("windows-1252");
    return List.of(
        text.getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + text).getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE),
        text.getBytes(StandardCharsets.UTF_16BE),
        text.replace('−', '-').getBytes(windows));
  }
}
