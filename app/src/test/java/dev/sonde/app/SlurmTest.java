package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.app.web.StudyServer;
import dev.sonde.config.table.Table;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  void aJobGetsItsRunsSeedAndItsLabelAsText() throws Exception {
    Files.writeString(folder.resolve("echo.sh"), "echo \"y = $1\"; echo \"z = ${#2}\"\n");

    expect(
        0,
        run(
            "simulator.command=sh {study}/echo.sh {seed} {x}",
            "simulator.stochastic=true",
            "inputs=[{ name = x, levels = [\"cast iron\", \"$HOME's\"] }]",
            "outputs=[{ name = y }, { name = z }]",
            "budget={ runs = 4, initial = 4 }"));

    Table runs = Cli.sonde("export", dir, "runs").table(folder);
    assertThat(runs.numbers("y"))
        .hasSize(4)
        .doesNotHaveDuplicates()
        .isEqualTo(runs.numbers("seed"));
    for (int row = 0; row < 4; row++) {
      assertThat(runs.numbers("z")[row]).isEqualTo(runs.text(row, "x").length());
    }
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
  void jobsOverThePartitionsTimeLimitShowAsPendingWithAWarningUntilTheyStart() throws Exception {
    Process sonde =
        run("simulator.setup=export FREE=0", "simulator.sbatch=--time=61", "budget.runs=2");
    slurm.await(() -> Files.readString(log).contains("pending for \"PartitionTimeLimit\""));
    slurm.await(
        () ->
            status().at("/pending/0/runs").size() == 2
                && status().at("/pending/0/blocked").asBoolean());
    sonde.destroyForcibly().waitFor();

    assertThat(Cli.sonde("status", dir).out())
        .contains(
            "0 runs succeeded, 2 pending (PartitionTimeLimit);", "Warning: Slurm will not start");
    assertThat(status().at("/runs/running").asInt()).isEqualTo(2);
    assertThat(status().path("warnings").toString()).contains("PartitionTimeLimit");
    try (StudyServer server =
        StudyServer.start(
            new StudyClient(StoredStudy.read(dir).folder()), "127.0.0.1", Optional.of(0))) {
      assertThat(api(server, "runs").at("/runs/1/pending").asText())
          .isEqualTo("PartitionTimeLimit");
      assertThat(api(server, "runs/1").path("status").asText()).isEqualTo("running");
      assertThat(api(server, "status").at("/pending/0/runs")).hasSize(2);
      try (Browser browser = new Browser()) {
        browser.open(server.address() + "#runs");
        browser.awaitText("header", "Pending", "Slurm will not start");
        browser.awaitText("tbody", "pending (PartitionTimeLimit)");
        for (String id : slurm.queue("%i")) {
          slurm.call("scontrol", "update", "JobId=" + id, "TimeLimit=5");
        }
        slurm.await(() -> api(server, "status").path("pending").isEmpty());
        slurm.await(() -> !browser.text("body").contains("PartitionTimeLimit"));
        assertThat(browser.console()).isEmpty();
      }
      assertThat(api(server, "runs").at("/runs/1/pending").isNull()).isTrue();
    }
    assertThat(Cli.sonde("status", dir).out()).contains("2 running").doesNotContain("Warning");
  }

  @Test
  void aJobThatIsPreEmptedWithGraceTimeGetsAFreeAttempt() throws Exception {
    Map<String, String> localhost = slurm.asLocalhost();
    Process sonde =
        run(
            "simulator.command=srun sh {study}/gate.sh {study} {run} {x}",
            "simulator.setup=export FREE=0 LD_PRELOAD=%s NSS_WRAPPER_HOSTNAME=localhost"
                .formatted(localhost.get("LD_PRELOAD")),
            "budget.runs=1");
    slurm.await(() -> starts().size() == 1);
    slurm.call("sbatch", "--partition=urgent", "--ntasks=8", "--output=/dev/null", "--wrap=true");
    slurm.await(() -> starts().size() == 2 || !sonde.isAlive());
    Files.createFile(folder.resolve("go"));
    expect(0, sonde);
    assertThat(log).content().contains("1 run succeeded").doesNotContain("failed");
    assertThat(dir.resolve("runs/0001/1/.sonde/slurm/exit")).content().startsWith("143");
  }

  @Test
  void aSignalToTheBatchShellReachesTheSimulator() throws Exception {
    Path script = folder.resolve("gate.sh");
    Files.writeString(script, "trap 'echo y = 7; exit' USR1\n" + Files.readString(script));
    Process sonde = run("simulator.setup=export FREE=0", "budget.runs=1");
    slurm.await(() -> starts().size() == 1);
    // As --signal=B:USR1 does, which Slurm would send only at its next check of the time limits.
    slurm.call("scancel", "--batch", "--signal=USR1", slurm.queue("%i").get(0));
    expect(0, sonde);
    assertThat(Cli.sonde("export", dir, "runs").table(folder).numbers("y")).containsExactly(7);
  }

  @Test
  void neitherASuspendedJobNorASuspendedSondeTimesAHealthyRunOut() throws Exception {
    Process sonde =
        run("simulator.setup=export FREE=0", "budget.runs=1", "simulator.timeout=8 seconds");
    slurm.await(() -> starts().size() == 1);
    String id = slurm.queue("%i").get(0);
    slurm.call("scontrol", "suspend", id);
    assertThat(slurm.queue("%T")).containsExactly("SUSPENDED");
    letPass(Duration.ofSeconds(9));
    slurm.call("scontrol", "resume", id);
    letPass(Duration.ofSeconds(2));
    slurm.call("sh", "-c", "kill -s STOP " + sonde.pid());
    Files.createFile(folder.resolve("go"));
    letPass(Duration.ofSeconds(9));
    slurm.call("sh", "-c", "kill -s CONT " + sonde.pid());
    expect(0, sonde);
    assertThat(log).content().contains("1 run succeeded");
    assertThat(starts()).hasSize(1);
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

  private static void letPass(Duration time) {
    Instant end = Instant.now().plus(time);
    slurm.await(() -> Instant.now().isAfter(end));
  }

  private JsonNode status() throws IOException {
    return Cli.sonde("status", dir, "--json").json();
  }

  private static JsonNode api(StudyServer server, String route) throws IOException {
    try (InputStream reply =
        URI.create(server.address() + "api/v1/" + route).toURL().openStream()) {
      return new ObjectMapper().readTree(reply);
    }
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
