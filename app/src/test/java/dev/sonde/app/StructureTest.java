package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Outputs that are not smooth, from the command line. */
@Timeout(600)
@Tag("system")
class StructureTest {
  private static final String MAP = "emulator.inference=map";

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("study.sonde");
  }

  private static Path verdict(String file) {
    return Needs.shared("faults/verdicts/" + file);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  /** Of inputs a and b in [0, 1], with y as this awk expression of them and the run's number. */
  private Path study(String formula, String more) throws IOException {
    write(
        "model.sh",
        "LC_ALL=C awk -v a=\"$1\" -v b=\"$2\" -v run=\"$3\" 'BEGIN { printf \"y %.12g\\n\", ("
            + formula
            + ") }'\n");
    return write(
        "study.conf",
        """
        name = study
        inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }]
        outputs = [{ name = y }]
        simulator.command = [sh, "{study}/model.sh", "{a}", "{b}", "{run}"]
        emulator.inference = map
        """
            + more);
  }

  @Test
  void aWeirSpillsNothingOverItsShareOfTheBoxAndFrictionJumps() throws IOException {
    Cli run =
        Cli.run(
                verdict("zero-floor/jz.conf"),
                dir(),
                MAP,
                "goal.batch=2",
                "simulator.command=[python3, \"{study}/m.py\", \"{v}\", \"{D}\", \"{nu}\"]")
            .expect(0);

    assertThat(run.out() + run.err())
        .contains("friction: it jumps", "spill: it has a floor at 0")
        .doesNotContain("More runs will help");
    Table risk = sonde("export", dir(), "risk", "--between", "spill=:0").table(scratch);
    assertThat(risk.numbers("probability")[1]).isCloseTo(0.48, within(0.02));
    assertThat(risk.numbers("p10")[1]).isZero();
    Table predicted =
        sonde(
                "predict",
                dir(),
                write("points.csv", "v,D,nu\n0.2,0.02,4\n0.4,0.032,6\n0.6,0.05,8\n"))
            .table(scratch);
    assertThat(predicted.numbers("spill_q025")).startsWith(0, 0);
    assertThat(predicted.numbers("spill_mean")[2]).isCloseTo(Math.pow(1.52, 1.5), within(0.05));
    assertThat(sonde("status", dir(), "--json").json().at("/outputs/1/structure").asText())
        .contains("floor at 0");
    assertThat(sonde("export", dir(), "sobol").table(scratch).rowCount()).isEqualTo(6);
    sonde("check", verdict("zero-floor/bounds.conf")).expect(0);
  }

  @Test
  void anEpidemicsNoiseIsGreatestNearItsThresholdAndTheMatchKeepsWhatIsPlausible()
      throws IOException {
    String command =
        "simulator.command=[python3, \"{study}/sir.py\", \"{beta}\", \"{gamma}\", \"{run}\"]";
    Path points = write("points.csv", "beta,gamma\n0.18,0.3\n0.33,0.25\n0.8,0.18\n");
    double[][] bySeed = new double[5][];
    for (int i = 0; i < bySeed.length; i++) {
      Path own = i == 0 ? dir() : scratch.resolve("seed" + i);
      Cli.run(
              verdict("varying-noise/sir.conf"),
              own,
              MAP,
              "goal.batch=4",
              command,
              "seed=" + (i + 1))
          .expect(0);
      bySeed[i] = sonde("predict", own, points).table(scratch).numbers("size_noise");
    }

    // By direct simulation the sd is 10, 71 and 3.7 at these ratios of the rates. Each band has
    // only a handful of a study's runs, so the median of five studies is judged.
    double[] noise =
        IntStream.range(0, 3)
            .mapToDouble(
                k -> Arrays.stream(bySeed).mapToDouble(own -> own[k]).sorted().toArray()[2])
            .toArray();
    assertThat(noise[0]).isBetween(4.0, 25.0);
    assertThat(noise[1]).isBetween(35.0, 140.0);
    assertThat(noise[2]).isBetween(1.0, 10.0);

    Cli.run(verdict("varying-noise/hm.conf"), dir(), MAP, "goal.batch=4", command).expect(0);

    // From a ratio of 1 to 1.4, an outbreak of 120 is within 2.5 sd of the mean.
    String plausible =
        "beta,gamma\n0.15,0.15\n0.25,0.25\n0.38,0.38\n0.18,0.15\n0.3,0.25\n0.45,0.38\n0.21,0.15\n0.35,0.25\n0.53,0.38\n";
    assertThat(
            sonde("predict", dir(), write("plausible.csv", plausible))
                .table(scratch)
                .numbers("nroy"))
        .containsOnly(1);
  }

  @Test
  void repeatsOfRunsChangeNoFigureAndNoVerdict() {
    Function<String, List<String>> checks =
        table ->
            sonde(
                    "fit",
                    verdict("repeated-runs/" + table),
                    "--dir",
                    scratch.resolve(table),
                    "--set",
                    MAP)
                .expect(0)
                .err()
                .lines()
                .filter(line -> line.matches(" *(Left out:.*|Warning:.*rough.*|Verdict:.*)"))
                .map(line -> line.replaceAll(";.*", ""))
                .toList();

    assertThat(checks.apply("runs.csv"))
        .isEqualTo(checks.apply("once.csv"))
        .anyMatch(line -> line.contains("rough"));
  }

  @Test
  void aStudyRechecksABadRunAndKeepsItOutAfterARestart() throws IOException {
    Path study =
        study(
            "run == 7 ? 40 : sin(3 * a) + b * b",
            "goal.batch = 2\nbudget { runs = 26, initial = 20 }\n");

    Cli first = Cli.run(study, dir()).expect(0);

    assertThat(first.out() + first.err()).contains("comes near run 7", "came out as predicted");
    assertThat(StoredStudy.read(dir()).runs())
        .filteredOn(run -> run.criterion().equals("recheck"))
        .hasSize(1);
    Cli.run(study, dir(), "budget.runs=30").expect(0);
    Table loo = sonde("export", dir(), "loo").table(scratch);
    assertThat(
            IntStream.range(0, 30)
                .filter(row -> loo.numbers("set_aside")[row] == 1)
                .mapToObj(row -> loo.text(row, "run")))
        .containsExactly("7");
    assertThat(loo.numbers("observed")).contains(40);
    assertThat(
            sonde("predict", dir(), write("points.csv", "a,b\n0.5,0.5\n"))
                .table(scratch)
                .numbers("y_mean")[0])
        .isCloseTo(Math.sin(1.5) + 0.25, within(1e-3));
  }

  @Test
  void forecastsAreKeptAcrossARestart() throws IOException {
    Path study =
        study("sin(3 * a) + b * b", "goal.batch = 4\nbudget { runs = 20, initial = 12 }\n");
    Cli.run(study, dir()).expect(0);
    List<HeldOutRun> before = forecasts();

    Cli.run(study, dir(), "budget.runs=24").expect(0);

    assertThat(before).hasSize(8);
    assertThat(forecasts()).hasSize(12).startsWith(before.toArray(HeldOutRun[]::new));
  }

  private List<HeldOutRun> forecasts() {
    return StoredStudy.read(dir()).snapshot().outputs().get(0).validation().forecasts();
  }

  @Test
  void aHistoryMatchKeepsBothSidesOfAJumpThatMayMeetItsTarget() throws IOException {
    Cli.run(
            study(
                "a + 0.3 * b + (a > 0.5 + 0.2 * b ? 5 : 0)",
                "goal { type = history-match, batch = 4, targets = [{ output = y, value = 5.8, sd = 0.02 }] }\nbudget { runs = 36, initial = 24 }\n"),
            dir())
        .expect(0);

    // The target is met along a = 0.8 − 0.3 b, up to the border at b = 0.6.
    Path points =
        write("points.csv", "a,b\n0.8,0\n0.71,0.3\n0.635,0.55\n0.623,0.59\n0.2,0.5\n0.85,0.45\n");
    assertThat(sonde("predict", dir(), points).table(scratch).numbers("nroy"))
        .containsExactly(1, 1, 1, 1, 0, 0);
  }

  @Test
  void anInversionSaysThatItCannotUseAJump() throws IOException {
    write("seen.csv", "y\n0.5\n0.6\n0.55\n0.7\n0.45\n0.62\n");
    Path study =
        study(
            "a + 0.3 * b * b + (a > 0.7 ? 2 : 0)",
            "goal { type = invert, observations = seen.csv, noise { y = 0.05 }, effective-draws = 100, prior = [{ input = a, mean = 0.4, sd = 0.1 }, { input = b, mean = 0.5, sd = 0.1 }] }\nbudget { runs = 30, initial = 30 }\n");

    Cli.run(study, dir()).expect(0);

    assertThat(sonde("status", dir(), "--json").json().get("warnings").toString())
        .contains("a jump or a kink, which this goal cannot use");
  }

  @ParameterizedTest
  @CsvSource({
    "bad-runs-4, 4 runs set aside, 0.443",
    "kink-3, least of 4, 0.199",
    "peak-2, varies fast near, 0.0117",
    "ridge-12, 2 linear combinations, 0.548"
  })
  void aReferenceSetHasItsStructureAndATenthOfTheBestPeersError(
      String set, String found, double peer) throws IOException {
    Path folder = Needs.shared("reference/rough/" + set);

    Cli fit =
        sonde(
            "fit",
            folder.resolve("train.csv"),
            "--dir",
            dir(),
            "--set",
            MAP,
            "--test",
            folder.resolve("test.csv"));

    assertThat(fit.expect(0).err()).contains(found);
    Table tested = fit.table(scratch);
    assertThat(
            Math.sqrt(
                Vectors.square(Vectors.minus(tested.numbers("observed"), tested.numbers("mean")))
                    / tested.rowCount()))
        .isLessThan(peer / 10);
  }
}
