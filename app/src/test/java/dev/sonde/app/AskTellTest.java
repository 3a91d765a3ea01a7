package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.config.table.Table;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class AskTellTest {
  private static final String STUDY =
      """
      name = bench, inputs = [{ name = x, range = [0, 1] }, { name = n, range = [1, 4], type = integer }]
      outputs = [{ name = y }], simulator.type = external, emulator.inference = map, budget.runs = 12
      """;

  @TempDir Path scratch;
  private Path study;
  private Path dir;

  @BeforeEach
  void setUp() throws IOException {
    study = Files.writeString(scratch.resolve("study.conf"), STUDY);
    dir = scratch.resolve("bench [é].sonde");
    assertThat(sonde("run", study, "--dir", dir, "--no-serve").expect(0).err()).contains("ask");
  }

  @Test
  void aStudyIsDoneByAskAndTellAlone() throws IOException {
    for (int round = 0; round < 3; round++) {
      Table asked = ask(5);
      assertThat(asked.columns()).containsExactly("run", "x", "n");
      assertThat(asked.rowCount()).isEqualTo(round < 2 ? 5 : 2);
      assertThat(Arrays.stream(asked.numbers("n"))).isSubsetOf(1.0, 2.0, 3.0, 4.0);
      assertThat(status().at("/runs/running").asInt()).isEqualTo(asked.rowCount());
      tell(results(asked)).expect(0);
    }

    assertThat(status().at("/state").asText()).isEqualTo("done");
    assertThat(status().at("/outputs/0/q2").asDouble()).isGreaterThan(0.95);
    assertThat(sonde("ask", dir).expect(0).out()).isEqualTo("run,x,n\n");
    assertThat(sonde("export", dir, "runs").out()).contains("initial", "imse");
  }

  @Test
  void tellingAgainChangesNothingAndADifferentResultIsRefusedWhole() throws IOException {
    ask(3);
    tell("run,y\n1,0.1234567890123456\n").expect(0);
    String before = sonde("export", dir, "runs").out();

    assertThat(tell("Y;RUN\r\n0,123456789012346;1\r\n").expect(0).err())
        .contains("0 results", "1 had been told");
    assertThat(tell("run,y\n2,5\n1,0.2\n9,1\n").expect(2).err())
        .contains(
            ":3: run 1 already has a different result",
            ":4: run 9 was never asked",
            "No row was taken");
    assertThat(tell("run,y\n2,5\n2,6\n").expect(2).err()).contains(":3: run 2 already");
    assertThat(tell("run,x,y\n2,7,5\n").expect(2).err()).contains("run 2 has other inputs");

    assertThat(sonde("export", dir, "runs").out()).isEqualTo(before);
  }

  @Test
  void resultsThatWereNeverAskedAreWelcomeAndCostNoBudgetAndOutliveARestart() throws IOException {
    Table asked = ask(1);
    String rows =
        "x,n,y\n0.25,2,1\n0.75,3,NA\n%.5f,%s,2\n"
            .formatted(asked.numbers("x")[0], asked.text(0, "n"));

    tell(rows).expect(0);
    assertThat(tell(rows).expect(0).err()).contains("3 had been told");
    assertThat(tell("x,n,y\n0.25,2,1.5\n").expect(2).err()).contains("different result");
    tell("x,n,y\n0.75,3,4\n").expect(0);
    sonde("run", study, "--dir", dir, "--no-serve").expect(0);

    Table runs = sonde("export", dir, "runs").table(scratch);
    assertThat(runs.numbers("y")).containsExactly(2, 1, 4);
    assertThat(runs.text(1, "criterion")).isEqualTo("told");
    assertThat(ask(20).rowCount()).isEqualTo(11);
  }

  @Test
  @Tag("system")
  void aRunningSondeTakesRequestsAndEndsWithTheLastResult() throws Exception {
    Process running = Cli.spawn(scratch.resolve("log"), "run", study, "--dir", dir);
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> StudyFolder.existing(dir).isInUse());
      var other = CompletableFuture.supplyAsync(() -> sonde("ask", dir, "--count", 6));
      Table first = ask(6);
      Table second = other.get().table(scratch);
      assertThat(first.numbers("run")).doesNotContain(second.numbers("run"));
      tell(results(first)).expect(0);
      assertThat(running.isAlive()).isTrue();

      tell(results(second)).expect(0);

      assertThat(running.waitFor()).isZero();
      assertThat(scratch.resolve("log")).content().contains("bench is done", "12 runs succeeded");
    } finally {
      running.destroyForcibly();
    }
  }

  @Test
  void stopCancelsWhatIsOutAndItsResultIsStillTaken() throws IOException {
    ask(2);
    sonde("stop", dir).expect(0);
    assertThat(status().at("/runs/cancelled").asInt()).isEqualTo(2);

    tell("run,y\n2,5\n").expect(0);

    assertThat(status().at("/runs/succeeded").asInt()).isOne();
  }

  @Test
  @Tag("system")
  void aFiniteSpaceIsRunOnceThroughAndNoFurther() throws IOException {
    Files.writeString(
        study,
        """
        name = grid, inputs = [{ name = n, range = [-1, 3], type = integer }, { name = on, levels = [0.5, 2] }]
        outputs = [{ name = y }], emulator.inference = map, budget.runs = 30
        simulator { command = [awk, "-v", "n={n}", "-v", "on={on}", "BEGIN { print \\"y\\", on * n * n }"], slots = 3 }
        """);
    Path grid = scratch.resolve("grid");

    assertThat(Cli.run(study, grid).expect(0).err()).contains("every allowed point has been run");

    Table runs = sonde("export", grid, "runs").table(scratch);
    assertThat(
            IntStream.range(0, runs.rowCount())
                .mapToObj(i -> runs.text(i, "n") + "/" + runs.text(i, "on")))
        .containsExactlyInAnyOrder(
            "-1/0.5", "0/0.5", "1/0.5", "2/0.5", "3/0.5", "-1/2", "0/2", "1/2", "2/2", "3/2");
    assertThat(Cli.run(study, grid, "inputs.n.range=[0.5,3]").expect(2).err())
        .contains("whole numbers");
  }

  @Test
  void aTableWithTwoLevelColumnsIsAskedAtThoseLevels() throws IOException {
    Path fitted = scratch.resolve("fitted");
    Path runs =
        Files.writeString(
            scratch.resolve("runs.csv"),
            "x,aid,y\n"
                + IntStream.range(0, 12)
                    .mapToObj(
                        i -> "%d,%d,%s".formatted(i, 2 * (i % 2) - 1, Math.sin(i / 3.0) + i % 2))
                    .collect(Collectors.joining("\n")));
    sonde("fit", runs, "--dir", fitted, "--set", "emulator.inference=map").expect(0);

    assertThat(Arrays.stream(sonde("ask", fitted, "--count", 6).table(scratch).numbers("aid")))
        .hasSize(6)
        .isSubsetOf(-1.0, 1.0);
  }

  private Table ask(int count) throws IOException {
    return sonde("ask", dir, "--count", count).table(scratch);
  }

  private Cli tell(String rows) throws IOException {
    return sonde(
        "tell", dir, Files.writeString(Files.createTempFile(scratch, "told", ".csv"), rows));
  }

  private static String results(Table asked) {
    return "run,y\n"
        + IntStream.range(0, asked.rowCount())
            .mapToObj(
                i ->
                    asked.text(i, "run")
                        + ","
                        + (Math.exp(asked.numbers("x")[i]) + asked.numbers("n")[i]))
            .collect(Collectors.joining("\n"));
  }

  private JsonNode status() throws IOException {
    return sonde("status", dir, "--json").json();
  }
}
