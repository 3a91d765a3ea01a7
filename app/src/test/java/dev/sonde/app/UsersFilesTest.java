package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.hocon.StudyText;
import dev.sonde.config.table.Table;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.study.StoredStudy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables as other tools write them. Each case in ../shared has the same runs of a beam. */
class UsersFilesTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bare-units            | units.csv                             | P1 - span,P2 - load | P3 - Sag Maximum
      bare-units            | bare.csv                              | span,load           | sag
      bare-units            | dp.csv                                | P1,P2               | P3
      dakota-tabular        | tab.dat                               | span,load           | sag
      labels-and-transposed | joined.csv                            | span,load           | sag
      no-header             | XY.txt                                | x1,x2               | y
      no-header             | XY.txt --inputs=span,load --output=sag | span,load          | sag
      no-header             | X.txt Y.txt --names=span,load,sag     | span,load           | sag
      percent-header        | tab.dat                               | span,load           | sag
      percent-header        | sweep.csv                             | span (m),load (N)   | Sag (mm)
      pest-sweep            | in.csv out.csv                        | cond,rech           | W1,W2
      pest-ensemble         | m.3.par.csv m.3.obs.csv --output=w1   | cond,rech           | w1
      two-tables            | design.csv results.csv --output=sag   | span,load           | sag
      workbook              | runs.xlsx                             | span,load           | sag
      """)
  void eachGivesTheSameRuns(String folder, String words, String inputs, String outputs)
      throws IOException {
    Path dir = fit(folder, words);

    StoredStudy stored = StoredStudy.read(dir);
    assertThat(stored.study().space().names()).containsExactly(inputs.split(",", -1));
    assertThat(stored.study().outputNames()).containsExactly(outputs.split(",", -1));
    assertThat(stored.runs()).hasSize(16);
    assertThat(stored.runs().get(0).inputs().get(stored.study().space().names().get(1)))
        .isCloseTo(28.306, within(1e-3));
    assertThat(stored.runs().get(0).outputs().get(stored.study().outputNames().get(0)))
        .isCloseTo(7.92628, within(1e-4));
    assertThat(ImportedRuns.of(stored.study(), note -> {}).rows())
        .as("as its own study reads them")
        .hasSize(16);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      labels-and-transposed | design.csv --field=p=peaks.csv    | 2  | high | 7.92628
      labels-and-transposed | design.csv --field=p=series.csv   | 30 | c2   | 0.264305
      pest-ensemble         | m.0.par.csv --field=h=m.0.obs.csv | 3  | w1   | 7.92628
      pest-ensemble         | m.3.par.csv --field=h=m.3.obs.csv | 3  | w1   | 7.92628
      pest-sweep            | in.csv --field=h=out.csv          | 2  | W1   | 7.92628
      """)
  void labelsAreNeitherInputsNorCells(
      String folder, String words, int cells, String cell, double first) throws IOException {
    Path dir = fit(folder, words);

    Table field = Cli.sonde("export", dir, "field").table(scratch);
    assertThat(StoredStudy.read(dir).study().space().dimension()).isEqualTo(2);
    assertThat(field.columns()).hasSize(1 + cells);
    assertThat(field.numbers(cell)).hasSize(16).startsWith(first);
  }

  @Test
  void bareUnitsBecomeTheUnits() {
    StudyText text = StoredStudy.read(fit("bare-units", "bare.csv")).study().text();

    assertThat(Stream.of("span", "load", "sag").map(text::unit)).containsExactly("m", "N", "mm");
  }

  @Test
  void checkNamesWhatWouldGoWrong() {
    assertThat(Cli.sonde("check", file("two-tables", "study.conf")).expect(0).err())
        .contains("16 earlier runs");
    assertThat(Cli.sonde("check", executable("unknown-placeholder")).expect(0).err())
        .contains("deck.tpl has {thickness}, which is no input", "depth is in no placeholder");
    assertThat(Cli.sonde("check", executable("cut-number"), "--try").expect(1).err())
        .contains("columns 2 to 6 cut through -7.125");
  }

  @Test
  void aControlFileGetsAPointerToItsPage() throws IOException {
    Path pest =
        Files.writeString(
            scratch.resolve("m.pst"), "pcf\n* control data\nrestart estimation\n2 3 1 0 1\n");
    Path dakota =
        Files.writeString(
            scratch.resolve("m.in"),
            "method\n  sampling\n    samples = 20\nvariables\n  uniform_uncertain = 2\n  descriptors 'a' 'b'\nresponses\n  response_functions = 1\n");

    assertThat(Cli.sonde("check", pest).expect(2).err()).contains("docs/pest.md");
    assertThat(Cli.sonde("run", dakota).expect(2).err()).contains("docs/dakota.md");
  }

  @Test
  void aWorkbooksSheetIsNamedAndItsCellsKeepTheirMeaning()
      throws IOException, InterruptedException {
    Needs.python(
        scratch,
        "openpyxl",
        """
        import datetime, openpyxl
        book = openpyxl.Workbook()
        book.active.append(["Notes on the runs"])
        sheet = book.create_sheet("Runs #2")
        sheet["B1"] = "Beam trials"
        sheet.append([])
        for row in [["day", "span", 'say "no"', "sag"], [None, "m", None, "mm"],
                    [datetime.date(2020, 3, 1), 1.234, "a\\tb", 1e-9], [datetime.date(2020, 3, 2), 2, "1,5 or so", "#DIV/0!"]]:
            sheet.append([None] + row)
        book.create_sheet("formulas").append(["a", "b"])
        book["formulas"].append([1, "=A2*2"])
        book.save("runs.xlsx")
        open("cut.xlsx", "wb").write(open("runs.xlsx", "rb").read()[:2000])
        """);

    Table table = Table.read(scratch.resolve("runs.xlsx#runs #2"));
    assertThat(table.columns()).containsExactly("day", "span", "say \"no\"", "sag");
    assertThat(table.numbers("span")).containsExactly(1.234, 2);
    assertThat(table.numbers("sag")).containsExactly(1e-9, Double.NaN);
    assertThat(table.text(0, "day")).isEqualTo("2020-03-01");
    assertThat(table.unit("sag")).isEqualTo("mm");
    Map.of(
            "runs.xlsx",
            "has the sheets Sheet, Runs #2, formulas; name one",
            "runs.xlsx#Runs #3",
            "did you mean Runs #2",
            "runs.xlsx#formulas",
            "cell B2 has a formula but no value",
            "cut.xlsx",
            "cut short or damaged")
        .forEach(
            (name, message) ->
                assertThatThrownBy(() -> Table.read(scratch.resolve(name)))
                    .hasMessageContaining(message));
  }

  private Path fit(String folder, String words) {
    Path dir = scratch.resolve("fit");
    Stream<Object> given =
        Arrays.stream(words.split(" ", -1))
            .map(
                word ->
                    word.startsWith("--field")
                        ? word.replaceFirst(
                            "[^=]+$",
                            Matcher.quoteReplacement(
                                file(folder, word.replaceFirst(".*=", "")).toString()))
                        : word.startsWith("--") ? word : file(folder, word));
    Cli.sonde(
            Stream.concat(
                    Stream.of(
                        "fit",
                        "--dir",
                        dir,
                        "--set=emulator.inference=map",
                        "--set=emulator.structure=smooth"),
                    given)
                .toArray())
        .expect(0);
    return dir;
  }

  private static Path file(String folder, String name) {
    return Needs.shared("faults/files/" + folder + "/" + name);
  }

  /** A copy of the case, whose simulator may be run. */
  private Path executable(String folder) {
    try (Stream<Path> files = Files.list(file(folder, ""))) {
      Path copy = Files.createDirectory(scratch.resolve(folder));
      for (Path file : files.toList()) {
        assertThat(Files.copy(file, copy.resolve(file.getFileName())).toFile().setExecutable(true))
            .isTrue();
      }
      return copy.resolve("study.conf");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
