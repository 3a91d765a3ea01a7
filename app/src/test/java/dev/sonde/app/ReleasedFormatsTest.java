package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Study folders as a release wrote them. Every later one must open them whole, and go on with them.
 */
@Timeout(300)
class ReleasedFormatsTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"1/emulate, maps", "1/invert, summary", "1/history-match, ranges"})
  void aReleasedFolderOpensWholeAndGoesOn(String name, String answer) throws IOException {
    unpack(name);
    Path dir = scratch.resolve("study.sonde");
    Table released = Table.read(scratch.resolve("runs.csv"));

    assertThat(sonde("status", dir, "--json").json().at("/state").asText()).isEqualTo("done");
    assertThat(sonde("export", dir, answer).table(scratch).rowCount()).isPositive();
    assertThat(sonde("predict", dir, released.file()).table(scratch).numbers("y_mean")[0])
        .isCloseTo(released.numbers("y")[0], within(0.01));
    assertThat(Cli.run(scratch.resolve("study.conf"), dir, "budget.runs=14").expect(0).err())
        .contains("Resuming");

    Table now = sonde("export", dir, "runs").table(scratch);
    assertThat(now.rowCount()).isEqualTo(released.rowCount() + 2);
    for (String column : released.columns()) {
      for (int row = 0; row < released.rowCount(); row++) {
        assertThat(now.text(row, column)).isEqualTo(released.text(row, column));
      }
    }
  }

  @Test
  void aNewerFormatIsRefusedByNameAndADamagedJournalIsLeftAsItIs() throws IOException {
    unpack("1/emulate");
    Path dir = scratch.resolve("study.sonde");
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
            "damaged, and",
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

  private void unpack(String name) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(getClass().getResourceAsStream("/formats/" + name + ".zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = scratch.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
  }
}
