package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Study folders as a release wrote them. Every later one must open them whole, and go on with them.
 * The folder beside each zip holds what that release printed for it.
 */
@Timeout(300)
class ReleasedFormatsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String POINTS = "1/points.csv";
  private static final String REDRAWN = "drawing one from its runs";

  /** The error, relative above 1, of a figure that is a few operations away from saved numbers. */
  private static final double ROUNDED = 1e-9;

  /** That of a prediction, whose ill-conditioned solve differs between processors. */
  private static final double SOLVED = 1e-5;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "1/emulate, modes field",
    "1/field, modes field",
    "1/external, ''",
    "1/invert, summary draws predictive unobserved check",
    "1/correction, ''",
    "1/history-match, nroy ranges pairs targets best fractions",
    "1/waves, nroy ranges pairs targets best fractions"
  })
  void theSnapshotAndTheAnswerLoadAndGiveTheReleasedFigures(String name, String exports)
      throws IOException {
    Path dir = unpack(name);

    // Status never fits or draws, so its figures can only come from the saved files.
    JsonNode status = sonde("status", dir, "--json").json();
    for (var entry : releasedStatus(name).properties()) {
      assertThat(status.get(entry.getKey())).as(entry.getKey()).isEqualTo(entry.getValue());
    }
    assertReleased(name + "/predict.csv", sonde("predict", dir, resource(POINTS)), SOLVED);
    for (String export : exports.isEmpty() ? new String[0] : exports.split(" ", -1)) {
      Cli exported = sonde("export", dir, export);
      assertThat(exported.err()).doesNotContain(REDRAWN);
      assertReleased(name + "/" + export + ".csv", exported, ROUNDED);
    }
  }

  /** Without this, the test above might pass on figures that were computed again. */
  @Test
  void aSnapshotOrAnAnswerThatDoesNotLoadShows() throws IOException {
    Path dir = unpack("1/invert");
    Files.writeString(dir.resolve("answer.jsonl"), "{}");
    assertThat(sonde("export", dir, "summary").expect(0).err()).contains(REDRAWN);
    Files.writeString(dir.resolve("snapshot.json"), "{}");

    JsonNode status = sonde("status", dir, "--json").json();
    for (String figure : List.of("/outputs/0/q2", "/ess")) {
      assertThat(releasedStatus("1/invert").at(figure).isNumber()).as(figure).isTrue();
      assertThat(status.at(figure).isNull()).as(figure).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/emulate", "1/field"})
  void aFieldIsPredictedAsReleased(String name) throws IOException {
    assertReleased(
        name + "/predict-field.csv",
        sonde("predict", unpack(name), resource(POINTS), "--field", "f"),
        SOLVED);
  }

  @Test
  void theJournalKeepsTheNamesAndCoordinatesOfCells() throws IOException {
    Path dir = unpack("1/field");
    Files.delete(scratch.resolve("cells.csv"));

    assertReleased("1/field/maps.csv", sonde("export", dir, "maps"), SOLVED);
  }

  @ParameterizedTest
  @CsvSource({"1/emulate, maps", "1/field, maps", "1/invert, summary", "1/history-match, ranges"})
  void aReleasedFolderOpensWholeAndGoesOn(String name, String answer) throws IOException {
    Path dir = unpack(name);
    Table released = Table.read(scratch.resolve("runs.csv"));

    assertThat(sonde("export", dir, answer).table(scratch).rowCount()).isPositive();
    assertThat(sonde("predict", dir, released.file()).table(scratch).numbers("y_mean")[0])
        .isCloseTo(released.numbers("y")[0], within(0.01));
    assertThat(Cli.run(scratch.resolve("study.conf"), dir, "budget.runs=14").expect(0).err())
        .contains("Resuming");

    assertThat(runsAfter(released, dir).rowCount()).isEqualTo(released.rowCount() + 2);
  }

  @Test
  void runsThatAReleaseHandedOutCanBeTold() throws IOException {
    Path dir = unpack("1/external");
    Table released = Table.read(scratch.resolve("runs.csv"));
    Table results = Table.read(scratch.resolve("results.csv"));
    runsAfter(released, dir);

    sonde("tell", dir, results.file()).expect(0);

    Table now = sonde("export", dir, "runs").table(scratch);
    assertThat(texts(now, "status")).hasSize(12).containsOnly("succeeded");
    assertThat(now.numbers("x")).isEqualTo(released.numbers("x"));
    assertThat(now.numbers("y")).endsWith(results.numbers("y"));
    assertThat(sonde("status", dir, "--json").json().at("/state").asText()).isEqualTo("done");
  }

  @Test
  void aCorrectionThatWasStoppedGoesOnAtItsSavedProbes() throws IOException {
    Path dir = unpack("1/correction");
    Table released = Table.read(scratch.resolve("runs.csv"));
    // The range of x is [0, 1], so a probe's point is its input.
    double[] probes =
        JSON.readTree(Files.readAllLines(dir.resolve("answer.jsonl")).get(1))
            .at("/positions/probes")
            .valueStream()
            .mapToDouble(probe -> probe.at("/point/0").asDouble())
            .toArray();

    // One of the 16 was cancelled by the stop.
    assertThat(Cli.run(scratch.resolve("study.conf"), dir).expect(0).err())
        .contains("Corrected by importance sampling on 15 runs");

    double[] made = runsAfter(released, dir).numbers("x");
    assertThat(Arrays.copyOfRange(made, 10, made.length)).containsExactly(probes, within(1e-9));
    assertThat(sonde("status", dir).expect(0).out()).contains("Corrected by");
    assertThat(sonde("export", dir, "summary").expect(0).err()).doesNotContain(REDRAWN);
  }

  @Test
  void aNewerFormatIsRefusedByNameAndADamagedJournalIsLeftAsItIs() throws IOException {
    Path dir = unpack("1/emulate");
    Path journal = dir.resolve("journal.db");
    byte[] sound = Files.readAllBytes(journal);
    byte[] newer = sound.clone();
    newer[63] = 99; // SQLite's user version.
    byte[] overwritten = sound.clone();
    Arrays.fill(overwritten, 4096, overwritten.length, (byte) 7);

    Map.of(
            "format 99",
            newer,
            "is damaged",
            overwritten,
            "damaged (SQLite cannot read it), and",
            Arrays.copyOf(sound, 5000),
            "holds no study",
            new byte[0])
        .forEach(
            (message, bytes) ->
                assertThatCode(
                        () -> {
                          Files.write(journal, bytes);
                          Cli run = Cli.run(scratch.resolve("study.conf"), dir);
                          assertThat(run.status()).isPositive();
                          assertThat(run.err()).contains(message);
                          assertThat(journal).hasBinaryContent(bytes);
                        })
                    .doesNotThrowAnyException());
  }

  /** The runs as they are now, which must start with the released ones. */
  private Table runsAfter(Table released, Path dir) throws IOException {
    Table now = sonde("export", dir, "runs").table(scratch);
    for (String column : released.columns()) {
      assertThat(texts(now, column).subList(0, released.rowCount()))
          .as(column)
          .isEqualTo(texts(released, column));
    }
    return now;
  }

  /** Of a long table, the released file has every n-th row, so that at most 30 are left. */
  private void assertReleased(String file, Cli printed, double tolerance) throws IOException {
    Table released = Table.read(resource(file));
    Table now = printed.table(scratch);
    int step = now.rowCount() / 30 + 1;
    assertThat((now.rowCount() + step - 1) / step).as(file).isEqualTo(released.rowCount());
    assertThat(now.columns()).as(file).containsAll(released.columns());
    for (String column : released.columns()) {
      for (int row = 0; row < released.rowCount(); row++) {
        String expected = released.text(row, column);
        String actual = now.text(row * step, column);
        String where = "%s, row %d, %s".formatted(file, row + 1, column);
        if (expected.matches("-?\\d[\\d.e-]*") && !actual.isEmpty()) {
          double figure = Double.parseDouble(expected);
          assertThat(Double.parseDouble(actual))
              .as(where)
              .isCloseTo(figure, within(tolerance * Math.max(1, Math.abs(figure))));
        } else {
          assertThat(actual).as(where).isEqualTo(expected);
        }
      }
    }
  }

  private static List<String> texts(Table table, String column) {
    return IntStream.range(0, table.rowCount()).mapToObj(row -> table.text(row, column)).toList();
  }

  private JsonNode releasedStatus(String name) throws IOException {
    return JSON.readTree(resource(name + "/status.json").toFile());
  }

  private Path resource(String name) {
    return Path.of(URI.create(getClass().getResource("/formats/" + name).toString()));
  }

  /** Returns the study folder. */
  private Path unpack(String name) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(getClass().getResourceAsStream("/formats/" + name + ".zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = scratch.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    return scratch.resolve("study.sonde");
  }
}
