package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("system")
class FullDiskTest {
  @TempDir Path scratch;

  @Test
  void aFullDiskHoldsNewRunsBackUntilThereIsRoomAndLosesNone() throws Exception {
    Path disk = Files.createDirectory(scratch.resolve("disk"));
    Needs.require(
        new ProcessBuilder("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk.toString())
                .start()
                .waitFor()
            == 0,
        "the right to mount a tmpfs");
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 6, simulator.slots = 2")) {
      Path dir = disk.resolve("study.sonde");
      nodes.start("coordinator", List.of(), "run", nodes.study, "--dir", dir);
      nodes.awaitSimulations("start", 2);

      Path ballast =
          Files.write(
              disk.resolve("ballast"),
              new byte[(int) disk.toFile().getUsableSpace() - (300 << 10)]);
      nodes.awaitSaying("coordinator", "is full, so no run starts");
      nodes.openGate();
      nodes.awaitSaying("coordinator", "2/6 runs");
      assertThat(sonde("status", dir, "--json").json().at("/runs/running").asInt()).isZero();
      Files.delete(ballast);

      nodes.expectExit("coordinator", 0);
      assertThat(nodes.said("coordinator")).contains("6 runs succeeded");
      assertThat(nodes.simulations("start")).hasSize(6);
    } finally {
      new ProcessBuilder("umount", "-l", disk.toString()).start().waitFor();
    }
  }

  @Test
  void aJournalThatCannotBeWrittenEndsSondeAndTheResultsAreCollectedLater() throws Exception {
    Path disk = Files.createDirectory(scratch.resolve("disk"));
    Needs.require(
        new ProcessBuilder("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", disk.toString())
                .start()
                .waitFor()
            == 0,
        "the right to mount a tmpfs");
    try (Nodes nodes = new Nodes(scratch, "budget.runs = 4")) {
      Path dir = disk.resolve("study.sonde");
      Object[] run = {
        "run",
        nodes.study,
        "--dir",
        dir,
        "--listen",
        nodes.address,
        "--credentials",
        nodes.credentials
      };
      nodes.start("coordinator", List.of(), run);
      nodes.worker("only");
      nodes.awaitSimulations("start", 2);

      // Twice, since a write to the journal may have had some of the room just then.
      fill(disk.resolve("ballast"));
      nodes.awaitSaying("coordinator", "is full");
      fill(disk.resolve("ballast"));
      nodes.openGate();
      nodes.expectExit("coordinator", 1);
      assertThat(nodes.said("coordinator")).contains("the disk is full", "no result is lost");
      Files.delete(disk.resolve("ballast"));
      nodes.start("coordinator", List.of(), run);

      nodes.expectExit("coordinator", 0);
      assertThat(nodes.said("coordinator")).contains("4 runs succeeded");
      assertThat(nodes.simulations("start")).hasSize(4);
    } finally {
      new ProcessBuilder("umount", "-l", disk.toString()).start().waitFor();
    }
  }

  private static void fill(Path file) {
    assertThatThrownBy(
            () ->
                Files.write(
                    file, new byte[8 << 20], StandardOpenOption.CREATE, StandardOpenOption.APPEND))
        .isInstanceOf(IOException.class);
  }
}
