package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Against a real Slurm. Each run notes its start, and those after the 20th wait to be let go. */
@Timeout(180)
@Tag("system")
class SlurmTest {
  private static PrivateSlurm slurm;

  private final List<Process> spawned = new ArrayList<>();
  private Path folder;
  private Path study;
  private Path dir;
  private Path log;

  @BeforeAll
  static void startSlurm(@TempDir Path home) throws Exception {
    slurm = new PrivateSlurm(home);
    slurm.start();
  }

  @AfterAll
  static void stopSlurm() throws InterruptedException {
    slurm.stop();
  }

  @BeforeEach
  void writeStudy(@TempDir Path root) throws IOException {
    folder = Files.createDirectory(root.resolve("l'étude [a] 100%j"));
    dir = folder.resolve("out");
    log = folder.resolve("printed");
    Files.writeString(folder.resolve("starts"), "");
    Files.writeString(
        folder.resolve("gate.sh"),
        """
        echo "$2" >> "$1/starts"
        while [ "$2" -gt "$FREE" ] && [ ! -e "$1/go" ]; do sleep 0.1; done
        echo "y = $3"
        """);
    study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
        name = gate
        inputs = [{ name = x, range = [-1, 1] }]
        outputs = [{ name = y }]
        simulator {
          type = slurm
          command = "sh {study}/gate.sh {study} {run} {x}"
          sbatch = ["--partition=short", "--time=10"]
          setup = ["export FREE=20"]
          slots = 10
          poll = 1 second
        }
        budget { runs = 40, initial = 40 }
        """);
  }

  @AfterEach
  void endWhatIsLeft() throws Exception {
    for (Process process : spawned) {
      process.destroyForcibly().waitFor();
    }
    slurm.cancelAll();
  }

  @Test
  void aStudyOfFortyRunsOutlivesAKillHalfwayAndNoJobRunsTwice() throws Exception {
    Process first = run();
    slurm.await(() -> starts().size() >= 20);
    first.destroyForcibly().waitFor();
    assertThat(slurm.queue("%i")).isNotEmpty();
    Process second = run();
    slurm.await(() -> starts().size() == 28 && slurm.queue("%i").size() == 10);
    Files.createFile(folder.resolve("go"));
    expect(0, second);

    assertThat(starts())
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(1, 40).mapToObj(Integer::toString).toList());
    Table runs = Cli.sonde("export", dir, "runs").table(folder);
    assertThat(runs.numbers("y")).hasSize(40).isEqualTo(runs.numbers("x"));
    assertThat(dir.resolve("runs/0001/1/.sonde/slurm/log.txt")).exists();
  }

  @Test
  void stopCancelsRunningAndQueuedJobsOfASondeThatIsGone() throws Exception {
    Process first = run("simulator.setup=export FREE=0");
    slurm.await(() -> starts().size() == 8 && slurm.queue("%i").size() == 10);
    first.destroyForcibly().waitFor();
    expect(0, spawn("stop", dir));
    assertThat(log).content().contains("10 cancelled");
    slurm.await(() -> slurm.queue("%i").isEmpty());
    assertThat(starts()).hasSize(8);
  }

  @Test
  void aRequeuedJobGivesOneResult() throws Exception {
    dir = folder.resolve("back\\slash %j");
    Process sonde = run("simulator.setup=export FREE=0", "budget.runs=1");
    slurm.await(() -> starts().size() == 1);
    String id = slurm.queue("%i").get(0);
    slurm.call("scontrol", "requeue", id);
    slurm.await(() -> slurm.queue("%T").equals(List.of("PENDING")));
    Files.createFile(folder.resolve("go"));
    // Slurm would hold it back for two minutes. A start within the second of the kill is refused.
    long killed = Instant.now().getEpochSecond();
    slurm.await(() -> Instant.now().getEpochSecond() > killed);
    slurm.call("scontrol", "update", "JobId=" + id, "StartTime=now");
    expect(0, sonde);
    assertThat(starts()).containsExactly("1", "1");
    assertThat(log).content().contains("1 run succeeded");
    assertThat(dir.resolve("runs/0001/2")).doesNotExist();
  }

  @Test
  void aJobIsEndedAtItsTimeOut() throws Exception {
    expect(1, run("simulator.setup=export FREE=0", "budget.runs=1", "simulator.timeout=1 second"));
    assertThat(log).content().contains("timed out after");
    slurm.await(() -> slurm.queue("%i").isEmpty());
  }

  @Test
  void aBadPartitionGivesSlurmsMessageAndFailsNoRun() throws Exception {
    expect(1, run("simulator.sbatch=--partition=shrot", "budget.runs=2"));
    assertThat(log).content().contains("invalid partition specified: shrot");
    expect(0, run("budget.runs=2"));
    assertThat(log).content().contains("2 runs succeeded");
  }

  @Test
  void theExampleCanBeTried() throws Exception {
    Path example = Files.createDirectory(folder.resolve("example"));
    for (String name : List.of("study.conf", "pendulum.sh")) {
      Files.copy(Needs.PROJECT.resolve("examples/slurm").resolve(name), example.resolve(name));
    }
    expect(0, spawn("check", example.resolve("study.conf"), "--try"));
    // At the medians: 2π √(1.25 / 9.81) over the arithmetic-geometric mean of 1 and cos 22.5°.
    assertThat(log).content().contains("period = 2.332");
  }

  private Process run(String... overrides) throws IOException {
    return spawn(
        Stream.concat(
                Stream.of("run", study, "--dir", dir),
                Stream.of(overrides).flatMap(key -> Stream.of("--set", key)))
            .toArray());
  }

  private Process spawn(Object... arguments) throws IOException {
    spawned.add(Cli.spawnWith(slurm.environment(), log, arguments));
    return spawned.get(spawned.size() - 1);
  }

  private void expect(int status, Process sonde) throws Exception {
    assertThat(sonde.waitFor(90, TimeUnit.SECONDS)).as(Files.readString(log)).isTrue();
    assertThat(sonde.exitValue()).as(Files.readString(log)).isEqualTo(status);
  }

  private List<String> starts() throws IOException {
    return Files.readAllLines(folder.resolve("starts"));
  }
}
