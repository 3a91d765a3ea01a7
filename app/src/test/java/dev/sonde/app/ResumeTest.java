package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes: each run notes its start, then waits until the test lets it go. */
@Timeout(180)
class ResumeTest {
  @TempDir Path folder;
  private final List<Process> spawned = new ArrayList<>();
  private Path study;
  private Path dir;
  private Path log;

  @BeforeEach
  void writeStudy() throws IOException {
    dir = folder.resolve("out");
    log = folder.resolve("printed");
    Files.writeString(folder.resolve("starts"), "");
    Files.writeString(
        folder.resolve("gate.sh"),
        """
        echo "$2" >> "$1/starts"
        echo $$ > "$1/pid$2"
        while [ -d "$1" ] && [ ! -e "$1/go$2" ] && [ ! -e "$1/go" ]; do sleep 0.05; done
        echo "y = $3"
        """);
    study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
            name = gate
            inputs = [{ name = x, range = [-1, 1] }]
            outputs = [{ name = y }]
            simulator { command = "sh {study}/gate.sh {study} {run} {x}", slots = 3 }
            budget.runs = 6
            """);
  }

  @AfterEach
  void endWhatIsLeft() throws InterruptedException {
    for (Process process : spawned) {
      process.destroyForcibly().waitFor();
    }
    sonde("stop", dir);
  }

  @Test
  @Tag("system")
  void afterAKillRunsAreAdoptedOrCollectedAndNoneIsMadeTwice() throws Exception {
    Process first = startWithThreeOut();
    assertThat(sonde("run", study, "--dir", dir).expect(2).err()).contains("Another sonde");
    assertThat(state()).isEqualTo("running");
    first.destroyForcibly().waitFor();
    assertThat(state()).isEqualTo("interrupted");

    Files.createFile(folder.resolve("go1"));
    await(() -> !isAlive(1));
    Process second = spawn();
    await(() -> starts().size() == 4);
    assertThat(isAlive(2)).isTrue();
    Files.createFile(folder.resolve("go"));

    assertThat(second.waitFor()).isZero();
    assertThat(starts()).containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
    Table runs = sonde("export", dir, "runs").table(folder);
    assertThat(runs.numbers("y")).hasSize(6).isEqualTo(runs.numbers("x"));
  }

  @Test
  @Tag("system")
  void anInterruptLeavesTheSimulationsAndStopEndsThem() throws Exception {
    Process process = startWithThreeOut();
    process.destroy();
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(log).content().contains("Interrupted", "go on");
    Files.createFile(folder.resolve("go3"));
    await(() -> !isAlive(3));
    assertThat(isAlive(1)).isTrue();

    assertThat(sonde("stop", dir).expect(0).err()).contains("1 run succeeded, 2 cancelled");
    assertThat(isAlive(1) || isAlive(2)).isFalse();
    assertThat(state()).isEqualTo("done");
  }

  @Test
  @Tag("system")
  void runsEndedByAShutdownAreStartedAgainAtNoCost() throws Exception {
    startWithThreeOut().destroyForcibly().waitFor();
    ProcessHandle simulation =
        ProcessHandle.of(Long.parseLong(Files.readString(folder.resolve("pid2")).strip()))
            .orElseThrow();
    ProcessHandle wrapper = simulation.parent().orElseThrow();
    wrapper.destroy();
    simulation.destroy();
    await(() -> Files.exists(dir.resolve("runs/0002/1/.sonde/exit")));
    Files.createFile(folder.resolve("go"));

    assertThat(sonde("run", study, "--dir", dir).expect(0).err())
        .contains("Run 2 was killed", "6 runs succeeded");
  }

  @Test
  @Tag("system")
  void stopEndsARunningSondeAndTheStudyCanGoOnLater() throws Exception {
    Process process = startWithThreeOut();
    assertThat(sonde("stop", dir).expect(0).err()).contains("3 cancelled");
    assertThat(process.waitFor()).isZero();
    assertThat(isAlive(1)).isFalse();

    Files.createFile(folder.resolve("go"));
    assertThat(sonde("run", study, "--dir", dir).expect(0).err())
        .contains("3 runs succeeded, 3 cancelled");
  }

  @Test
  void changesThatKeepTheRunsMeaningAreReportedAndOthersRefusedByName() throws IOException {
    Files.createFile(folder.resolve("go"));
    sonde("run", study, "--dir", dir).expect(0);
    dir = Files.move(dir, folder.resolve("moved"));

    String told =
        sonde(
                "run",
                study,
                "--dir",
                dir,
                "--set",
                "budget.runs=9",
                "--set",
                "simulator.slots=1",
                "--set",
                "goal.criterion=mmse",
                "--set",
                "inputs.x.range=[0, 3]")
            .expect(0)
            .err();
    assertThat(told)
        .contains(
            "budget.runs from 6 to 9",
            "simulator.slots from 3 to 1",
            "goal.criterion",
            "inputs.x.range",
            "9 runs succeeded");
    Table runs = sonde("export", dir, "runs").table(folder);
    assertThat(runs.text(6, "criterion")).isEqualTo("mmse");
    assertThat(runs.numbers("x")[6]).isBetween(1.0, 3.0);

    assertThat(refusal("outputs=[{name=y}, {name=z}]")).contains("outputs.z is new");
    assertThat(refusal("inputs=[{name=x, range=[0, 1]}, {name=w, range=[0, 1]}]"))
        .contains("inputs.w is new");
    assertThat(refusal("inputs.x={range=[1, 2], scale=log}")).contains("inputs.x.scale is log");
    String command = "simulator.command=sh {study}/gate.sh {study} {run} {x} fine";
    assertThat(refusal(command)).contains("simulator.command", "--same-simulator");
    assertThat(sonde("status", dir, "--json").json().at("/runs/budget").asInt()).isEqualTo(9);
    sonde("run", study, "--dir", dir, "--set", command, "--same-simulator").expect(0);
  }

  private String refusal(String override) {
    return sonde("run", study, "--dir", dir, "--set", override).expect(2).err();
  }

  private Process startWithThreeOut() throws IOException {
    Process process = spawn();
    await(() -> isAlive(1) && isAlive(2) && isAlive(3));
    return process;
  }

  private Process spawn() throws IOException {
    spawned.add(Cli.spawn(log, "run", study, "--dir", dir));
    return spawned.get(spawned.size() - 1);
  }

  private String state() throws IOException {
    return sonde("status", dir, "--json").json().at("/state").asText();
  }

  private List<String> starts() throws IOException {
    return Files.readAllLines(folder.resolve("starts"));
  }

  /** A zombie has no command. */
  private boolean isAlive(int run) throws IOException {
    Path file = folder.resolve("pid" + run);
    String pid = Files.exists(file) ? Files.readString(file).strip() : "";
    return !pid.isEmpty()
        && ProcessHandle.of(Long.parseLong(pid))
            .flatMap(process -> process.info().command())
            .isPresent();
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(condition);
  }
}
