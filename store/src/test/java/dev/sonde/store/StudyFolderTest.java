package dev.sonde.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyFolderTest {
  private static final Run LAUNCHED =
      Run.launched(1, "imse", Map.of("a'; DROP", 0.1 + 0.2), Instant.ofEpochMilli(1000), "node");

  @TempDir Path root;

  @Test
  void runsComeBackExactlyFromAFolderWithAnOddNameThatHasMoved() throws IOException {
    Run succeeded = LAUNCHED.succeeded(Map.of("y", -Double.MIN_VALUE), Instant.ofEpochMilli(3000));
    Run failed =
        Run.launched(2, "initial", Map.of("x", 1e300), Instant.ofEpochMilli(2000), "node")
            .withNextAttempt(true)
            .failed("exit status 3", "é\nno", Instant.ofEpochMilli(2500))
            .inOutage();
    write(StudyFolder.create(root.resolve("a ?mode=ro #%20 [x]")), LAUNCHED, failed, succeeded);

    Path moved = Files.move(root.resolve("a ?mode=ro #%20 [x]"), root.resolve("b"));
    try (Journal journal = StudyFolder.existing(moved).readJournal()) {
      assertThat(journal.runs()).containsExactly(succeeded, failed);
    }
  }

  @Test
  void aHoldThatIsClosedAgainLeavesTheNextHolderAlone() {
    StudyFolder folder = StudyFolder.create(root);
    JournalLease first = folder.lock();
    first.close();
    JournalLease second = folder.lock();
    first.close();
    assertThat(folder.isInUse()).isTrue();
    second.close();
  }

  @Test
  void writesThatAreInterruptedLeaveNoTrace() {
    StudyFolder folder = StudyFolder.create(root);
    try (JournalLease lock = folder.lock();
        Journal journal = folder.writeJournal(lock)) {
      Runnable broken =
          () -> {
            journal.save(LAUNCHED);
            throw new IllegalStateException();
          };
      assertThatThrownBy(() -> journal.atomically(broken))
          .isInstanceOf(IllegalStateException.class);
      assertThat(journal.runs()).isEmpty();
    }
  }

  @Test
  void onlyOneHoldsTheLock() {
    StudyFolder folder = StudyFolder.create(root);
    JournalLease lock = folder.lock();
    assertThat(folder.isInUse()).isTrue();
    assertThatThrownBy(folder::lock).hasMessageContaining("Another sonde");
    lock.close();
    assertThat(folder.isInUse()).isFalse();
  }

  @Test
  void aFolderOfOtherThingsIsNotTakenOver() throws IOException {
    Files.writeString(root.resolve("study.conf"), "mine");
    assertThatThrownBy(() -> StudyFolder.create(root))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--dir");
  }

  @Test
  void aDamagedJournalIsLeftAsItIs() throws IOException {
    String junk = "not a database ".repeat(100);
    Files.writeString(root.resolve("journal.db"), junk);
    assertThatThrownBy(() -> write(StudyFolder.create(root))).hasMessageContaining("damaged");
    assertThat(root.resolve("journal.db")).hasContent(junk);
  }

  @Test
  void aRowThatTheFirstReleaseWritesAgainIsUncheckedButAnEditedOneIsDamaged() {
    StudyFolder folder = StudyFolder.create(root);
    write(folder, LAUNCHED);
    Run ended = LAUNCHED.succeeded(Map.of("y", 1.5), Instant.ofEpochMilli(3000));
    try (JournalDatabase database = new JournalDatabase(root.resolve("journal.db"), false);
        Journal journal = folder.readJournal()) {
      database.update(RunRows.INSERT, RunRows.values(ended));
      assertThat(journal.runs()).containsExactly(ended);
      write(folder);
      database.update("UPDATE runs SET outputs = replace(outputs, '1.5', '1.6')");
      assertThatThrownBy(journal::runs).hasMessageContaining("run 1 is not as it was written");
    }
  }

  @Test
  void fieldsComeBackFromTheRunsFoldersAndADamagedOneIsNeverRead() throws IOException {
    StudyFolder folder = StudyFolder.create(root);
    double[] cells = {1, Double.NaN, 3};
    try (JournalLease lock = folder.lock();
        Journal journal = folder.writeJournal(lock)) {
      journal.save(LAUNCHED.succeeded(Map.of(), Instant.ofEpochMilli(3000)), Map.of("map", cells));
    }
    Files.delete(root.resolve("journal.db"));
    Files.delete(root.resolve("journal.backup.db"));
    write(StudyFolder.create(root));

    try (JournalDatabase database = new JournalDatabase(root.resolve("journal.db"), false);
        Journal journal = folder.readJournal()) {
      assertThat(journal.field(1, "map").orElseThrow()).containsExactly(cells);
      database.update("UPDATE fields SET cells = zeroblob(24)");
      assertThatThrownBy(() -> journal.field(1, "map")).hasMessageContaining("field map of run 1");
    }
  }

  @Test
  void aResultWhoseNumberTheJournalHasGivenToAnotherRunGetsANewOne(@TempDir Path other)
      throws IOException {
    Run paid = LAUNCHED.succeeded(Map.of("y", 1.5), Instant.ofEpochMilli(3000));
    Run rival = Run.launched(1, "imse", Map.of("x", 9.0), Instant.ofEpochMilli(5000), "node");
    write(StudyFolder.create(root), paid);
    write(StudyFolder.create(other), rival);
    Files.copy(
        other.resolve("journal.db"),
        root.resolve("journal.db"),
        StandardCopyOption.REPLACE_EXISTING);

    write(StudyFolder.create(root));
    write(StudyFolder.create(root));

    try (Journal journal = StudyFolder.existing(root).readJournal()) {
      assertThat(journal.runs())
          .extracting(Run::inputs)
          .containsExactly(rival.inputs(), paid.inputs());
      assertThat(journal.runs().get(1).outputs()).isEqualTo(paid.outputs());
    }
  }

  @Test
  void aNewerFormatIsRefusedByName() {
    write(StudyFolder.create(root));
    try (JournalDatabase database = new JournalDatabase(root.resolve("journal.db"), false)) {
      database.update("PRAGMA user_version = 99");
    }
    assertThatThrownBy(() -> StudyFolder.existing(root).readJournal())
        .hasMessageContaining("format 99");
  }

  @Test
  void aSnapshotComesBackUnlessItIsDamagedOrOfAnotherStudy() throws IOException {
    StudyFolder folder = StudyFolder.create(root);
    EmulatorFit fit =
        EmulatorFit.provisional(new TrainingSet(new double[][] {{0.2}}, new double[] {3}));
    SavedSnapshot.of("key", new Snapshot(RunResults.NONE, List.of(fit), Optional.empty(), 0))
        .write(folder);

    assertThat(
            SavedSnapshot.read(folder, "key")
                .orElseThrow()
                .outputs()
                .get(0)
                .fit(fit.emulator().data(), Parallel.SERIAL)
                .emulator()
                .components())
        .usingRecursiveComparison()
        .isEqualTo(fit.emulator().components());
    assertThat(SavedSnapshot.read(folder, "other")).isEmpty();
    Files.writeString(
        folder.snapshot(), Files.readString(folder.snapshot()).replace("[0.5]", "[0.6]"));
    assertThat(SavedSnapshot.read(folder, "key")).isEmpty();
  }

  @Test
  void aSnapshotFromBeforeAnOptionalPropertyStillLoads() throws IOException {
    StudyFolder folder = StudyFolder.create(root);
    EmulatorFit fit =
        EmulatorFit.provisional(new TrainingSet(new double[][] {{0.2}}, new double[] {3}));
    SavedSnapshot.of("key", new Snapshot(RunResults.NONE, List.of(fit), Optional.empty(), 0))
        .write(folder);
    ObjectNode file = (ObjectNode) new ObjectMapper().readTree(folder.snapshot().toFile());
    assertThat(file.withObject("/snapshot/outputs/0/method").remove("convergence")).isNotNull();
    CRC32 crc = new CRC32();
    crc.update(file.get("snapshot").toString().getBytes(StandardCharsets.UTF_8));
    Files.writeString(folder.snapshot(), file.put("checksum", crc.getValue()).toString());

    assertThat(SavedSnapshot.read(folder, "key").orElseThrow().outputs().get(0).method())
        .isEqualTo(fit.method());
  }

  @Test
  void utilisationCountsFromTheFirstLaunchToTheLast() {
    // Two slots over 10 ms: one busy throughout, the other for 4 ms.
    List<Run> runs = List.of(run(0, 50), run(0, 4), run(10, 90));
    assertThat(
            UptimePeriod.utilisation(
                List.of(new UptimePeriod(Instant.EPOCH, Instant.ofEpochMilli(90), 2)), runs))
        .hasValue(0.7);
  }

  private static Run run(long from, long to) {
    return Run.launched(1, "imse", Map.of(), Instant.ofEpochMilli(from), "")
        .succeeded(Map.of(), Instant.ofEpochMilli(to));
  }

  private static void write(StudyFolder folder, Run... runs) {
    try (JournalLease lock = folder.lock();
        Journal journal = folder.writeJournal(lock)) {
      List.of(runs).forEach(journal::save);
    }
  }

  @Test
  void anEmptiedJournalDoesNotPassForANewStudyWhoseRunsAreElsewhere() throws IOException {
    StudyFolder folder = StudyFolder.create(root);
    write(folder);
    folder.saveStudyCopy("name = far");
    Files.writeString(root.resolve("journal.db"), "");

    assertThatThrownBy(() -> write(folder)).hasMessageContaining("damaged");
    assertThat(root.resolve("journal.db")).isEmptyFile();
  }
}
