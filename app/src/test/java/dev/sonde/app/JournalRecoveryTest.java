package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A journal that is out of date, lost or damaged costs no run, and records no wrong one. */
@Timeout(300)
class JournalRecoveryTest {
  @TempDir Path scratch;
  private LineStudy study;

  @BeforeEach
  void write() throws IOException {
    study = LineStudy.write(scratch);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRestoredJournalTakesTheLaterRunsBackWithTheirOwnInputs(boolean asFirstReleased)
      throws IOException {
    study.run(6).expect(0);
    Path copy = Files.copy(study.journal(), scratch.resolve("copy.db"));
    study.run(16).expect(0);
    List<Map<String, Double>> inputs = study.runs().stream().map(Run::inputs).toList();
    Files.copy(copy, study.journal(), StandardCopyOption.REPLACE_EXISTING);
    if (asFirstReleased) {
      deleteRecords();
    }

    assertThat(study.run(18, "seed=5").expect(0).err())
        .contains("10 runs, between 7 and 16, came back")
        .doesNotContain("other inputs");

    study.assertSound(18);
    assertThat(study.runs().subList(0, 16)).extracting(Run::inputs).isEqualTo(inputs);
    assertThat(study.starts()).hasSize(18);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("system")
  void aLostJournalIsRebuiltWithTheResultsThatWereTold(boolean withBackup) throws IOException {
    study.run(6).expect(0);
    sonde(
            "tell",
            study.dir(),
            Files.writeString(scratch.resolve("told.csv"), "a,b,y\n0.25,0.5,1\n"))
        .expect(0);
    List<Run> before = study.runs();
    Files.delete(study.journal());
    if (!withBackup) {
      Files.delete(study.dir().resolve("journal.backup.db"));
    }

    assertThat(sonde("status", study.dir()).expect(2).err())
        .contains("has lost its journal.db", "rebuilds");
    assertThat(study.run(6).expect(0).err())
        .contains(withBackup ? "its backup has taken its place" : "rebuilt from the runs' folders");
    assertThat(study.runs()).isEqualTo(before);
    study.assertSound(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut 7", "cut 200", "cut 4096", "output", "budget"})
  @Tag("system")
  void damageIsFoundByEveryCommandAndItsAdviceWorks(String damage) throws IOException {
    study.run(6).expect(0);
    List<Run> before = study.runs();
    String bytes = Files.readString(study.journal(), StandardCharsets.ISO_8859_1);
    String output = before.get(3).outputs().get("y").toString();
    String damaged =
        switch (damage) {
          case "output" ->
              bytes.replace(
                  output,
                  output.substring(0, 3) + (char) (output.charAt(3) ^ 1) + output.substring(4));
          case "budget" ->
              bytes.replace("\"runs\":6", "\"runs\":7").replace("\"runs\":\"6", "\"runs\":\"7");
          default -> bytes.substring(0, bytes.length() - Integer.parseInt(damage.substring(4)));
        };
    assertThat(damaged.equals(bytes)).isFalse();
    Files.writeString(study.journal(), damaged, StandardCharsets.ISO_8859_1);

    for (Cli refused :
        List.of(sonde("export", study.dir(), "runs"), sonde("status", study.dir()), study.run(8))) {
      assertThat(refused.expect(1).err())
          .contains("is damaged", "Move it away", "journal.backup.db");
      assertThat(refused.out()).isEmpty();
    }
    assertThat(study.journal()).hasBinaryContent(damaged.getBytes(StandardCharsets.ISO_8859_1));

    Files.move(study.journal(), scratch.resolve("damaged.db"));
    study.run(6).expect(0);
    assertThat(study.runs()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAttemptWhoseFolderHasOtherInputsIsNotAdopted(boolean asFirstReleased) throws IOException {
    study.run(4).expect(0);
    StudyFolder folder = StudyFolder.existing(study.dir());
    try (JournalLease lease = folder.lock();
        Journal journal = folder.writeJournal(lease)) {
      journal.save(Run.launched(4, "imse", Map.of("a", 0.5, "b", 0.5), Instant.now(), "here"));
    }
    if (asFirstReleased) {
      deleteRecords();
    }
    Files.writeString(scratch.resolve("starts"), "");

    assertThat(study.run(4).expect(0).err()).contains("Run 4 cannot use", "made for other inputs");
    study.assertSound(4);
  }

  @Test
  @Tag("system")
  void aFolderThatShowsNoInputsIsSetAsideAndAWrongRecordOfTheFirstReleaseIsNamed()
      throws IOException {
    study.run(4).expect(0);
    deleteRecords();
    Files.writeString(study.dir().resolve("runs/0002/1/inputs.json"), "{\"a\": 0.5, \"b\": 0.5}");
    Path state = Files.createDirectories(study.dir().resolve("runs/0005/1/.sonde"));
    Files.writeString(state.resolve("exit"), "0\n");
    Files.writeString(state.resolveSibling("stdout.txt"), "y 99\n");

    assertThat(study.run(5).expect(0).err())
        .contains("it is now 0005-unknown", "gives 1 run other inputs", "0002");
    study.assertSound(5);
  }

  @Test
  @Tag("system")
  void anAskDoesNotGiveOutTheNumbersOfFoldersThatTheJournalLacks() throws IOException {
    study.run(3).expect(0);
    Path copy = Files.copy(study.journal(), scratch.resolve("copy.db"));
    study.run(6).expect(0);
    Files.copy(copy, study.journal(), StandardCopyOption.REPLACE_EXISTING);
    deleteRecords();

    assertThat(sonde("ask", study.dir()).table(scratch).numbers("run")).containsExactly(7);
    study.run(7).expect(0);
    assertThat(study.runs()).filteredOn(Run::isInformative).hasSize(6);
    assertThat(study.starts()).hasSize(6);
  }

  @Test
  @Tag("system")
  void aRunWhoseNumberAnImportHasTakenComesBackOnce() throws IOException {
    String rows = "a,b,y\n0,0,0\n1,0,2\n";
    Path table = Files.writeString(scratch.resolve("runs.csv"), rows + "0,1,1\n1,1,3\n");
    study.run(0, "data.runs=runs.csv").expect(0);
    Path copy = Files.copy(study.journal(), scratch.resolve("copy.db"));
    Files.writeString(table, rows);
    study.run(3, "data.runs=runs.csv").expect(0);
    Files.copy(copy, study.journal(), StandardCopyOption.REPLACE_EXISTING);

    study.run(3, "data.runs=runs.csv").expect(0);
    study.run(3, "data.runs=runs.csv").expect(0);
    study.assertSound(5);
  }

  /** Leaves the runs' folders as the first release wrote them. */
  private void deleteRecords() throws IOException {
    try (Stream<Path> files = Files.walk(study.dir().resolve("runs"))) {
      for (Path file :
          files.filter(path -> path.endsWith(".run") || path.endsWith("proposed.json")).toList()) {
        Files.delete(file);
      }
    }
  }
}
