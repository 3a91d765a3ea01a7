package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(180)
class CommandsTest {
  @Test
  void aTimeOutShowsWhatTheSimulatorPrinted(@TempDir Path folder) throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("slow.conf"),
            """
      name = slow, inputs = [{ name = x, range = [0, 1] }], outputs = [{ name = y }], budget.runs = 1
      simulator { command = [sh, "-c", "echo step {x}; sleep 600"], timeout = 1s }
      """);

    assertThat(Cli.sonde("check", study, "--try").expect(1).err())
        .contains("step 0.5")
        .doesNotContain("Terminated");
  }

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"init", "check", "run", "fit", "predict", "status", "export", "stop"})
  void everyCommandHasHelpAndRefusesAnUnknownOption(String command) {
    assertThat(sonde(command, "--help").expect(0).out()).contains("Usage: sonde " + command);
    assertThat(sonde(command, "--nonsense").expect(2).err()).contains("--help");
  }

  @Test
  void eachKindOfFailureKeepsItsReasonAndTheStudyGoesOn() throws IOException {
    Path study =
        study(
            """
        case $1 in
          2) echo "=cmd|mesh is tangled" >&2; exit 3 ;;
          3) sleep 600 ;;
          4) echo "y = NaN" ;;
          5) ;;
          *) echo "y = $2" ;;
        esac
        """);
    assertThat(
            sonde("run", study, "--dir", dir(), "--set", "simulator.timeout=3 s").expect(0).err())
        .contains("6 runs succeeded, 4 failed");
    Table runs = sonde("export", dir(), "runs").table(folder);
    assertThat(runs.columns())
        .containsExactly(
            "run",
            "status",
            "x",
            "y",
            "criterion",
            "attempts",
            "started",
            "finished",
            "worker",
            "reason");
    assertThat(runs.text(1, "reason")).contains("exit status 3", "mesh is tangled");
    assertThat(runs.text(2, "reason")).contains("time");
    assertThat(runs.text(3, "reason")).containsIgnoringCase("nan");
    assertThat(runs.text(4, "reason")).contains("y");
  }

  @Test
  void whenTheFirstRunsAllFailItStopsAndShowsWhy() throws IOException {
    Path study = study("printf 'no licence\\033[2J\\n' >&2; exit 1");
    assertThat(sonde("run", study, "--dir", dir()).expect(1).err())
        .contains("no run has succeeded", "no licence", "--try")
        .doesNotContain("\033");
    assertThat(sonde("status", dir(), "--json").json().at("/state").asText()).isEqualTo("failed");
    assertThat(sonde("check", study, "--try").expect(1).err()).contains("no licence");
    assertThat(sonde("export", dir(), "loo").expect(2).err()).contains("no emulator");
  }

  @Test
  @Tag("system")
  void aTargetMetOnPartOfTheBoxDoesNotEndAWiderStudy() throws IOException {
    Path study = study("echo \"y = $2\"");
    sonde("run", study, "--dir", dir()).expect(0);
    sonde(
            "run",
            study,
            "--dir",
            dir(),
            "--set",
            "budget.runs=40",
            "--set",
            "goal.target-q2=0.9",
            "--set",
            "inputs.x.range=[0, 10]")
        .expect(0);
    assertThat(
            Arrays.stream(sonde("export", dir(), "runs").table(folder).numbers("x"))
                .max()
                .orElseThrow())
        .isGreaterThan(8);
  }

  @Test
  void aChangeInsideACopiedFolderIsReported() throws IOException {
    Path study = study("echo \"y = $2\"");
    Path deck = Files.createDirectory(folder.resolve("deck"));
    Files.writeString(deck.resolve("k"), "1");
    sonde("run", study, "--dir", dir(), "--set", "simulator.files=deck", "--set", "budget.runs=1")
        .expect(0);
    Files.writeString(deck.resolve("k"), "2");
    assertThat(
            sonde(
                    "run",
                    study,
                    "--dir",
                    dir(),
                    "--set",
                    "simulator.files=deck",
                    "--set",
                    "budget.runs=1")
                .expect(0)
                .err())
        .contains("deck changed");
  }

  @Test
  @Tag("system")
  void earlierRunsAreImportedOnceAndFollowTheirTable() throws IOException {
    Path study = study("echo \"y = $2\"");
    Path old = Files.writeString(folder.resolve("old.csv"), "X;Y\n0,1;0,1\n0,9;0,9\n0,5;NA\n");
    for (int i = 0; i < 2; i++) {
      assertThat(sonde("run", study, "--dir", dir(), "--set", "data.runs=old.csv").expect(0).err())
          .contains("12 runs succeeded, 1 failed (3 from tables)");
    }
    Files.writeString(old, "x,y\n0.1,7\n0.9,0.9\n");
    assertThat(sonde("run", study, "--dir", dir(), "--set", "data.runs=old.csv").expect(0).err())
        .contains("2 old rows dropped, 1 new row taken up", "12 runs succeeded (2 from tables)");
    assertThat(sonde("fit", old, "--dir", dir()).expect(2).err())
        .contains("holds the runs of a study");

    Path exported = sonde("export", dir(), "runs").table(folder).file();
    assertThat(sonde("fit", exported, "--dir", folder.resolve("again")).expect(0).err())
        .contains("Fitting y of 1 input (x)");
  }

  @Test
  void fitTakesAnyColumnsAndMagnitudesAndRebuildsALostSnapshot() throws IOException {
    String rows =
        IntStream.rangeClosed(1, 15)
            .mapToObj(i -> "%d,case,%de-200,7,%de150\n".formatted(100 + i, i, i * i))
            .collect(Collectors.joining());
    Path table =
        Files.writeString(folder.resolve("runs.csv"), "id,label,size (m),fixed,=cost\n" + rows);
    assertThat(sonde("fit", table, "--dir", dir()).expect(0).err()).contains("Left out", "label");
    assertThat(sonde("export", dir(), "loo").table(folder).numbers("run")).startsWith(101, 102);

    Path points =
        Files.writeString(folder.resolve("points.csv"), "fixed,size (m)\n7,2.5e-200\n7,16e-200\n");
    Cli predicted = sonde("predict", dir(), points);
    assertThat(predicted.err()).contains("size (m) is outside its range", "line 3");
    assertThat(predicted.out()).startsWith("size (m),fixed,'=cost_mean");
    assertThat(predicted.table(folder).numbers("'=cost_mean")[0])
        .isCloseTo(6.25e150, within(0.05e150));

    Files.writeString(dir().resolve("snapshot.json"), "{\"format\":");
    assertThat(sonde("predict", dir(), points).expect(0).out()).isEqualTo(predicted.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inference=mle, trend=quadratic",
        "inference=map, kernel=power-exponential, prior=jointly-robust",
        "inference=aims, particles=200, nugget=0",
        "inference=aims-opt, prior=reference, particles=100, warp=none",
        "inference=hmc, trend=stepwise, kernel=matern52, transform=none"
      })
  void everyInferenceFitsAndIsCheckedOnTestRuns(String settings) throws IOException {
    Path train = Files.writeString(folder.resolve("train.csv"), waves(20, 1));
    Path test = Files.writeString(folder.resolve("test.csv"), waves(40, 2));
    Cli fit =
        sonde("fit", train, "--dir", dir(), "--test", test, "--set", "emulator={" + settings + "}");
    Table checked = fit.table(folder);
    assertThat(fit.err())
        .contains("Inference:  " + settings.replaceAll("inference=|,.*", "") + ",")
        .containsPattern("Test runs:  Q² 0\\.9");
    // The saved mixture is the one that was checked.
    assertThat(sonde("predict", dir(), test).table(folder).numbers("y_mean"))
        .containsExactly(checked.numbers("mean"), within(1e-9));
    assertThat(checked.numbers("residual")[7])
        .isEqualTo(
            (checked.numbers("observed")[7] - checked.numbers("mean")[7])
                / checked.numbers("sd")[7]);
  }

  @Test
  void errorBarsThatTestRunsBelieAreReported() throws IOException {
    Path train = Files.writeString(folder.resolve("train.csv"), waves(30, 1));
    Path test =
        Files.writeString(folder.resolve("test.csv"), waves(40, 2).replace("a,b,y", "b,a,y"));
    assertThat(sonde("fit", train, "--dir", dir(), "--test", test).expect(0).err())
        .contains("too narrow")
        .doesNotContain("passes");
  }

  private static String waves(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> random.doubles(2).toArray())
        .limit(count)
        .map(x -> "%s,%s,%s\n".formatted(x[0], x[1], Math.sin(4 * x[0]) + x[0] * x[1]))
        .collect(Collectors.joining("", "a,b,y\n", ""));
  }

  @Test
  void fittingAgainFollowsTheTable() throws IOException {
    Path table = folder.resolve("runs.csv");
    for (int value : new int[] {1, 2}) {
      sonde("fit", Files.writeString(table, "x,y\n3," + value + "\n"), "--dir", dir()).expect(0);
      assertThat(sonde("predict", dir(), table).table(folder).numbers("y_mean"))
          .containsExactly(value);
    }
  }

  @Test
  void badInputIsToldInWords() throws IOException {
    Path table = Files.writeString(folder.resolve("runs.csv"), "x,y\n1,2\n,3\n4,5\n");
    assertThat(sonde("fit", table, "--dir", dir()).expect(2).err())
        .contains("runs.csv:3: input x has no value");
    assertThat(sonde("fit", table, "--dir", dir(), "--output", "z").expect(2).err())
        .contains("no column z");
    assertThat(sonde("status", dir()).expect(2).err()).contains("does not exist");
    assertThat(sonde("run", folder.resolve("absent.conf")).expect(2).err()).contains("absent.conf");
    assertThat(dir()).doesNotExist();
  }

  private Path dir() {
    return folder.resolve("out");
  }

  private Path study(String script) throws IOException {
    Files.writeString(folder.resolve("model.sh"), script);
    return Files.writeString(
        folder.resolve("study.conf"),
        """
        name = trial
        inputs = [{ name = x, range = [0, 1] }]
        outputs = [{ name = y }]
        simulator { command = "sh {study}/model.sh {run} {x}", slots = 2 }
        budget.runs = 10
        """);
  }
}
