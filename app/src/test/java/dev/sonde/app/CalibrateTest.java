package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.config.table.Table;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.LatinHypercube;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class CalibrateTest {
  /** y = a + b·load, twice as steep for tin; z is never measured. */
  private static final String STUDY =
      """
      name = spring
      inputs = [
        { name = a, distribution { type = normal, mean = 1, sd = 0.5 }, range = [-1, 3] }
        { name = load, range = [0, 10] }
        { name = b, range = [0.1, 2], scale = log }
        { name = metal, levels = [iron, tin] }
      ]
      outputs = [{ name = y }, { name = z }]
      simulator.command = [awk, "BEGIN { print \\"y\\", ARGV[1] + ARGV[2] * ARGV[3] * (ARGV[4] == \\"tin\\" ? 2 : 1); print \\"z\\", ARGV[1] * ARGV[2] }", "{a}", "{b}", "{load}", "{metal}"]
      emulator.inference = map
      budget { runs = 36, initial = 24 }
      goal { type = calibrate, parameters = [a, b], observations = measured.csv, noise.y = "2%", batch = 6, effective-draws = 300 }
      """;

  /** Of a = 1.2 and b = 0.5. */
  private static final String MEASURED =
      "load,metal,y,note\n1,iron,1.71,\n3,iron,2.68,\n6,iron,4.25,\n9,iron,NA,lost\n2,tin,3.17,\n5,tin,6.3,\n5,tin,6.12,\n";

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("out");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  private Path study() throws IOException {
    write("measured.csv", MEASURED);
    return write("study.conf", STUDY);
  }

  @Test
  @Tag("system")
  void conditionsAreCalibratedOnAndPredictedUnderAlsoWithTheTableGone() throws Exception {
    Path study = study();
    assertThat(Cli.run(study, dir(), "budget.runs=30").expect(0).err())
        .contains("from 6 measurements", "The best run is");
    Cli.run(study, dir()).expect(0);
    Files.delete(scratch.resolve("measured.csv"));
    Files.delete(dir().resolve("answer.jsonl"));

    Table draws = sonde("export", dir(), "draws").table(scratch);
    assertThat(draws.columns()).containsExactly("chain", "draw", "a", "b");
    assertThat(Arrays.stream(draws.numbers("a")).average().orElseThrow())
        .isCloseTo(1.2, within(0.06));
    assertThat(sonde("export", dir(), "summary").table(scratch).numbers("mean")[1])
        .isCloseTo(0.5, within(0.02));
    assertThat(sonde("export", dir(), "check").table(scratch).numbers("line"))
        .containsExactly(2, 3, 4, 6, 7, 8);
    assertThat(sonde("export", dir(), "runs").out()).contains(",posterior,");
    assertThat(sonde("export", dir(), "predictive").expect(2).err())
        .contains("depend on load and metal");

    Table predicted =
        sonde("predict", dir(), write("new.csv", "load,metal\n7,tin\n")).table(scratch);
    assertThat(predicted.columns())
        .containsExactly(
            "load", "metal", "y_mean", "y_sd", "y_q025", "y_q975", "z_mean", "z_sd", "z_q025",
            "z_q975", "y_noise");
    assertThat(8.2).isBetween(predicted.numbers("y_q025")[0], predicted.numbers("y_q975")[0]);
    assertThat(predicted.numbers("y_noise")[0]).isCloseTo(0.02 * 8.2, within(0.01));
    assertThat(predicted.numbers("z_mean")[0]).isCloseTo(0.6, within(0.04));
    assertThat(
            sonde("predict", dir(), write("whole.csv", "a,b,load,metal\n1,1,1,iron\n"))
                .expect(0)
                .out())
        .startsWith("a,load,b,metal,y_mean");
    assertThat(
            sonde("predict", dir(), write("half.csv", "a,load,metal\n1,1,iron\n")).expect(2).err())
        .contains("no column b");
  }

  @Test
  @Tag("system")
  void theApiPredictsByThePosteriorWhereTheParametersAreLeftOut() throws Exception {
    // The simulator's y is a + b², so these put a at 0.5.
    write("seen.csv", "b,y\n0.2,0.54\n0.5,0.75\n0.8,1.14\n");
    try (Live live =
        new Live(
            scratch,
            "goal { type = calibrate, parameters = [a], observations = seen.csv, noise.y = 0.02, effective-draws = 100 }")) {
      live.allow(14);
      Live.patiently()
          .untilAsserted(
              () -> {
                JsonNode row =
                    live.post("api/v1/predict", "{'points': [{'b': 0.6}]}")
                        .ok()
                        .path("predictions")
                        .path(0);
                assertThat(row.path("y_mean").asDouble()).isCloseTo(0.86, within(0.01));
                assertThat(row.path("y_sd").asDouble())
                    .isCloseTo(0.02 * Math.sqrt(4.0 / 3), within(0.004));
              });
      assertThat(
              live.post("api/v1/predict", "{'points': [{'a': 0.1, 'b': 0.6}]}")
                  .ok()
                  .path("predictions")
                  .path(0)
                  .path("y_mean")
                  .asDouble())
          .isCloseTo(0.46, within(0.01));
    }
  }

  @Test
  @Tag("system")
  void aTargetShiftEndsTheStudyEarly() throws IOException {
    assertThat(Cli.run(study(), dir(), "budget.runs=90", "goal.target-shift=0.5").expect(0).err())
        .contains("moves no parameter by more than 0.5 sd");

    JsonNode status = sonde("status", dir(), "--json").json();
    assertThat(status.at("/runs/succeeded").asInt()).isLessThan(90);
    assertThat(status.at("/converged").asBoolean()).isTrue();
    assertThat(status.at("/ess").asDouble()).isGreaterThanOrEqualTo(300);
  }

  @Test
  @Tag("system")
  void theCoolingExampleFindsItsParametersAndPredictsWhatWasNotMeasured() throws IOException {
    Cli.run(Needs.PROJECT.resolve("examples/cooling/study.conf"), dir()).expect(0);

    Table summary = sonde("export", dir(), "summary").table(scratch);
    double[] truth = {24, 0.62, 45};
    for (int k = 0; k < truth.length; k++) {
      assertThat(summary.numbers("mean")[k])
          .isCloseTo(truth[k], within(3 * summary.numbers("sd")[k]));
    }
    assertThat(summary.numbers("identified")).containsOnly(1);
    Table predictive = sonde("export", dir(), "predictive").table(scratch);
    assertThat(predictive.rowCount()).isEqualTo(31);
    // By the simulator at the true values.
    assertThat(predictive.numbers("mean")[0])
        .isCloseTo(42.17, within(3 * predictive.numbers("sd")[0]));
    assertThat(predictive.numbers("sd")[0]).isLessThan(1);
    assertThat(sonde("export", dir(), "check").table(scratch).rowCount()).isEqualTo(27);
  }

  /**
   * Earlier runs of the series h(t) = a·exp(−bt), and a measurement of it with a bump that the
   * model lacks.
   */
  private Path seriesStudy(String more) throws IOException {
    double[][] points = LatinHypercube.maximin(30, 2, new Seed(1).rng());
    Function<DoubleUnaryOperator, String> series =
        h ->
            IntStream.range(0, 40)
                .mapToObj(t -> "" + h.applyAsDouble(t / 39.0))
                .collect(Collectors.joining(",", "", "\n"));
    write(
        "runs.csv",
        Arrays.stream(points)
            .map(x -> (1 + x[0]) + "," + (1 + x[1]) + "\n")
            .collect(Collectors.joining("", "a,b\n", "")));
    write(
        "series.csv",
        Arrays.stream(points)
            .map(x -> series.apply(t -> (1 + x[0]) * Math.exp(-(1 + x[1]) * t)))
            .collect(
                Collectors.joining(
                    "",
                    IntStream.range(0, 40)
                        .mapToObj(t -> "t" + t)
                        .collect(Collectors.joining(",", "", "\n")),
                    "")));
    Random random = new Random(1);
    write("gauge.csv", series.apply(t -> truth(t) + 0.01 * random.nextGaussian()));
    return write(
        "study.conf",
        """
        name = decay
        inputs = [{ name = a, range = [1, 2] }, { name = b, range = [1, 2] }]
        outputs = [{ name = h, field = true }]
        data { runs = runs.csv, fields.h = series.csv }
        emulator.inference = map
        budget.runs = 0
        goal { type = calibrate, parameters = [a, b], fields.h = gauge.csv, noise.h = 0.01, effective-draws = 200 }
        """
            + more);
  }

  @Test
  @Tag("system")
  void aFieldThatWasEmulatedForAnotherGoalIsFittedAgain() throws IOException {
    Path study = seriesStudy("");
    String text = Files.readString(study);
    Cli.run(write("study.conf", text.substring(0, text.indexOf("goal {"))), dir()).expect(0);
    int before = sonde("status", dir(), "--json").json().at("/outputs/0/modes").size();

    assertThat(Cli.run(write("study.conf", text), dir()).expect(0).err())
        .doesNotContain("has a transform");

    assertThat(sonde("status", dir(), "--json").json().at("/outputs/0/modes").size())
        .isGreaterThan(before);
  }

  @Test
  @Tag("system")
  void measurementsInMaskedCellsAreNamed() throws IOException {
    Path study = seriesStudy("");
    write(
        "series.csv",
        Files.readString(scratch.resolve("series.csv")).replaceAll("(?m)^[0-9.]+,", "NA,"));

    assertThat(Cli.run(study, dir()).expect(0).err())
        .contains("measurements of h, 1 are in cells that the runs have no value for");
  }

  @Test
  @Tag("system")
  void conditionsUnderWhichRunsFailAreNamedInTheAnswerAndItsPredictions() throws IOException {
    Path runs =
        write(
            "runs.csv",
            Arrays.stream(LatinHypercube.maximin(50, 2, new Seed(1).rng()))
                .map(x -> x[0] + "," + x[1] + "," + (x[1] > 0.8 ? "" : x[0] + x[1]))
                .collect(Collectors.joining("\n", "a,c,y\n", "\n")));
    Path seen =
        write(
            "seen.csv",
            IntStream.rangeClosed(1, 30)
                .mapToDouble(i -> i < 30 ? i / 50.0 : 0.95)
                .mapToObj(c -> c + "," + (0.5 + c))
                .collect(Collectors.joining("\n", "c,y\n", "\n")));

    assertThat(
            sonde(
                    "fit",
                    runs,
                    "--dir",
                    dir(),
                    "--set",
                    "emulator.inference=map",
                    "--set",
                    "goal.type=calibrate",
                    "--set",
                    "goal.parameters=[a]",
                    "--set",
                    "goal.observations=" + seen,
                    "--set",
                    "goal.noise.y=0.02",
                    "--set",
                    "goal.effective-draws=100")
                .expect(0)
                .err())
        .contains("lies where runs fail under one of the measured conditions");

    var predicted = sonde("predict", dir(), write("new.csv", "c\n0.3\n0.95\n"));
    assertThat(predicted.err()).contains("first on line 3");
    assertThat(predicted.table(scratch).numbers("success"))
        .containsExactly(new double[] {1, 0}, within(0.2));
  }

  private static double truth(double t) {
    return 1.5 * Math.exp(-1.4 * t) + 0.1 * Math.exp(-Math.pow((t - 0.6) / 0.1, 2));
  }

  @Test
  @Tag("system")
  void aSeriesThatTheModelMissesIsNamedAndADiscrepancyCoversIt() throws IOException {
    assertThat(Cli.run(seriesStudy(""), dir()).expect(0).err())
        .contains("The model cannot fit h", "too low in cells 2", "goal.discrepancy = gp");

    assertThat(Cli.run(seriesStudy("goal.discrepancy = gp"), dir()).expect(0).err())
        .contains("The discrepancy is about 0.0")
        .doesNotContain("Warning");
    Table bands = sonde("export", dir(), "predictive").table(scratch);
    for (int t = 0; t < 40; t++) {
      assertThat(truth(t / 39.0)).isBetween(bands.numbers("q025")[t], bands.numbers("q975")[t]);
      assertThat(bands.numbers("sd")[t]).isBetween(0.01, 0.016);
    }
  }

  @Test
  @Tag("system")
  void anInversionOfOneCaseNamesThisGoal() throws IOException {
    write(
        "series.csv",
        IntStream.range(1, 9)
            .mapToObj(t -> t / 8.0 + "," + (Math.exp(-1.1 * t / 8) + (t % 2 - 0.5) * 0.02))
            .collect(Collectors.joining("\n", "t,y\n", "\n")));
    Path study =
        write(
            "study.conf",
            """
            name = decay
            inputs = [{ name = rate, range = [0.2, 3] }, { name = t, range = [0, 1] }]
            outputs = [{ name = y }]
            simulator.command = [awk, "BEGIN { print \\"y\\", exp(-ARGV[1] * ARGV[2]) }", "{rate}", "{t}"]
            emulator.inference = map
            budget { runs = 20, initial = 20 }
            goal { type = invert, observations = series.csv, noise.y = 0.02, prior = [{ input = rate, mean = 1.3, sd = 0.4 }], batch = 20, effective-draws = 200 }
            """);

    assertThat(Cli.run(study, dir()).expect(0).err())
        .contains("look like a single case", "the goal calibrate");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "goal.parameters=[a,bb]|did you mean b?",
        "goal.parameters=[a,a]|each once",
        "goal.parameters=[a]|has no column for b; add one, or list that input under goal.parameters",
        "goal.observations=null|a table with the conditions (load, metal)",
        "goal.noise.y=null|goal.noise.y is missing",
        "goal.noise.y=-1|a standard deviation above 0",
        "goal.noise.z=1|z has no measurement",
        "goal.fields.y=measured.csv|goal.fields.y is not a known key",
        "goal.discrepancy=yes|use one of none, gp",
        "inputs.load.range=[0,4]|has load = 6 on line 4, outside its range",
        "inputs.metal.levels=[iron,tim]|did you mean tim?"
      })
  void badKeysAreExplained(String override, String message) throws IOException {
    assertThat(sonde("check", study(), "--set", override).expect(2).err()).contains(message);
  }

  @Test
  void checkSaysWhatIsCalibrated() throws IOException {
    assertThat(sonde("check", study()).expect(0).err())
        .contains(
            "It calibrates a and b on 6 measurements of y, with the conditions load and metal.");
  }
}
