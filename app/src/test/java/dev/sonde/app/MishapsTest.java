package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What can happen to a running study in a month. */
@Timeout(300)
class MishapsTest {
  @TempDir Path scratch;
  private LineStudy study;
  private Path log;

  @BeforeEach
  void write() throws IOException {
    study = LineStudy.write(scratch);
    log = scratch.resolve("log.txt");
  }

  @AfterEach
  void endSimulations() throws IOException {
    study.release();
  }

  @Test
  void anEditedSimulatorIsReportedWithItsFirstRunUntilItIsVouchedFor() throws Exception {
    study.hold(3);
    var running = CompletableFuture.supplyAsync(() -> study.run(6));
    study.awaitStarts(4);
    Path script = scratch.resolve("line.sh");
    Files.move(
        Files.writeString(scratch.resolve("edited.sh"), Files.readString(script) + "# tuned\n"),
        script,
        StandardCopyOption.REPLACE_EXISTING);
    study.release();

    String warning = "line.sh changed during the study. Run 5 is the first";
    assertThat(running.get().expect(0).err()).contains(warning);
    study.run(6).expect(0);
    assertThat(sonde("status", study.dir()).expect(0).err() + sonde("status", study.dir()).out())
        .containsOnlyOnce("changed during")
        .contains(warning);
    assertThat(sonde("status", study.dir(), "--json").json().at("/warnings/0").asText())
        .contains(warning);

    sonde(study.arguments(6, "--same-simulator")).expect(0);
    assertThat(sonde("status", study.dir(), "--json").out()).doesNotContain("changed during");
  }

  @Test
  @Tag("system")
  void aStudyFolderAmongTheSimulatorsFilesKeepsItsLocks() throws Exception {
    study.hold(1);
    Process running = Cli.spawn(log, study.arguments(2, "--set", "simulator.files=[\".\"]"));
    try {
      study.awaitStarts(2);
      assertThat(StudyFolder.existing(study.dir()).tryLease()).isEmpty();
    } finally {
      running.destroyForcibly().waitFor();
    }
  }

  @Test
  void aFolderThatIsMovedIsNamedAndItsRunsAreTakenUpAtTheNewPlace() throws Exception {
    study.hold(3);
    var running = CompletableFuture.supplyAsync(() -> study.run(6));
    study.awaitStarts(4);
    Path moved = Files.move(study.dir(), scratch.resolve("moved"));

    assertThat(running.get().expect(1).err())
        .contains(study.dir() + ", or its journal, has been moved", "--dir NEW_PLACE")
        .doesNotContain("--dir " + study.dir());
    assertThat(study.dir()).doesNotExist();
    study.release();
    Cli.run(scratch.resolve("study.conf"), moved, "budget.runs=6").expect(0);
    Files.move(moved, study.dir());
    study.assertSound(6);
  }

  @Test
  @Tag("system")
  void aSuspendLongerThanTheTimeOutFailsNoRunAlsoAfterARestart() throws Exception {
    Object[] arguments = study.arguments(4, "--set", "simulator.timeout=15s");
    study.hold(3);
    Process first = Cli.spawn(log, arguments);
    try {
      study.awaitStarts(4);
      Path clock = study.dir().resolve("runs/0004/1/.sonde/clock");
      String before = Files.readString(clock);
      List<String> pids =
          Stream.concat(Stream.of(first.toHandle()), first.descendants())
              .map(process -> "" + process.pid())
              .toList();
      signal("STOP", pids);
      Instant over = Instant.now().plusSeconds(16);
      await().atMost(Duration.ofMinutes(1)).until(() -> Instant.now().isAfter(over));
      signal("CONT", pids);
      await().until(() -> !List.of(before, "").contains(Files.readString(clock)));
    } finally {
      first.destroyForcibly().waitFor();
    }

    var second = CompletableFuture.supplyAsync(() -> sonde(arguments));
    Path backup = study.dir().resolve("journal.backup.db");
    FileTime old = Files.getLastModifiedTime(backup);
    await()
        .until(
            () ->
                Files.getLastModifiedTime(backup).compareTo(old)
                    > 0); // Its first tick, after it has adopted the runs.
    study.release();
    second.get().expect(0);
    study.assertSound(4);
  }

  @Test
  @Tag("system")
  void runFoldersThatCannotBeReadForAWhileLoseNoResult() throws Exception {
    study.hold(3);
    Process running = spawnUnprivileged(8);
    Path runs = study.dir().resolve("runs");
    try {
      study.awaitStarts(4);
      Files.setPosixFilePermissions(runs, Set.of());
      study.release();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> Files.readString(log).contains("keeps trying"));
      Files.setPosixFilePermissions(runs, EnumSet.allOf(PosixFilePermission.class));

      assertThat(running.waitFor()).as(Files.readString(log)).isZero();
      study.assertSound(8);
    } finally {
      running.destroyForcibly().waitFor();
    }
  }

  @Test
  @Tag("system")
  void aJournalThatCannotBeWrittenForAWhileAndAnOldFolderThatStaysUnreadableStopNothing()
      throws Exception {
    study.run(2).expect(0);
    Files.setPosixFilePermissions(study.dir().resolve("runs/0001"), Set.of());
    study.hold(3);
    Process running = spawnUnprivileged(6);
    Path rollback = study.dir().resolve("journal.db-journal");
    try {
      study.awaitStarts(4);
      Files.setPosixFilePermissions(rollback, Set.of());
      Files.setPosixFilePermissions(
          study.dir(), Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_EXECUTE));
      study.release();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  Files.readString(study.dir().resolve("sonde.log")).contains("it is tried again"));
      for (Path path : List.of(study.dir(), rollback, study.dir().resolve("runs/0001"))) {
        Files.setPosixFilePermissions(path, EnumSet.allOf(PosixFilePermission.class));
      }

      assertThat(running.waitFor()).as(Files.readString(log)).isZero();
      study.assertSound(6);
    } finally {
      running.destroyForcibly().waitFor();
    }
  }

  /** Permissions do not bind root until it gives up these capabilities. */
  private Process spawnUnprivileged(int budget) throws IOException {
    List<String> prefix =
        System.getProperty("user.name").equals("root")
            ? List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search")
            : List.of();
    return Cli.command(prefix, study.arguments(budget))
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }

  private static void signal(String name, List<String> pids) throws Exception {
    new ProcessBuilder(
            Stream.concat(Stream.of("sh", "-c", "kill -s \"$0\" \"$@\"", name), pids.stream())
                .toList())
        .start()
        .waitFor();
  }
}
