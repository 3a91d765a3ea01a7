package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.api.Sonde;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Where runs fail is part of every answer, and a code can say that they did. */
@Timeout(300)
class FailedRunsTest {
  /** It gives y = a + b, and a map; but y is −9999 for a above 0.7. */
  private static final String SIMULATOR =
      """
      LC_ALL=C awk -v a="$1" -v b="$2" 'BEGIN {
        printf "y %.12g\\nz %.12g\\n", (a > 0.7 ? -9999 : a + b), a - b
        for (i = 1; i <= 4; i++) print a * i + b > "map.txt"
      }'
      """;

  private static final String STUDY =
      """
      name = cliff
      inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator.command = [sh, "{study}/cliff.sh", "{a}", "{b}"]
      emulator { kernel = matern52, trend = linear, inference = map, warp = none, transform = none, structure = smooth }
      budget { runs = 30, initial = 30 }
      """;

  private static final String CODES = "outputs.y.failed-values=[-9999]";
  private static final String WITH_MAP =
      "outputs = [{ name = y }, { name = map, field = true, file = map.txt }]\n";

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("cliff.sonde");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  private Path study(String more) throws IOException {
    write("cliff.sh", SIMULATOR);
    return write("cliff.conf", STUDY + more);
  }

  private Table runs() throws IOException {
    return sonde("export", dir(), "runs").table(scratch);
  }

  private static List<String> texts(Table table, String column) {
    return IntStream.range(0, table.rowCount()).mapToObj(row -> table.text(row, column)).toList();
  }

  /** Every run with the code has failed and kept it, and no other has failed. */
  private void assertCodesHaveFailed() throws IOException {
    Table runs = runs();
    double[] y = runs.numbers("y");
    assertThat(y).contains(-9999);
    assertThat(texts(runs, "status"))
        .isEqualTo(
            Arrays.stream(y).mapToObj(value -> value == -9999 ? "failed" : "succeeded").toList());
  }

  @Test
  @Tag("system")
  void theReactorsRiskCountsItsRunawayRegion() throws IOException {
    Path folder = Needs.shared("faults/verdicts/failing-region");
    Cli.run(
            folder.resolve("fail.conf"),
            dir(),
            "emulator.inference=map",
            "goal.batch=2",
            "simulator.command=[python3, \"{study}/m.py\", \"{q}\", \"{h}\", \"{Ta}\"]")
        .expect(0);

    Cli risk = sonde("export", dir(), "risk", "--between", "T=:340");
    assertThat(risk.table(scratch).numbers("failing")[0]).isCloseTo(0.27, within(0.05));
    assertThat(risk.table(scratch).numbers("probability")[0]).isCloseTo(0.73, within(0.05));
    assertThat(risk.err()).contains("Runs are expected to fail for about");
    Cli predicted = sonde("predict", dir(), folder.resolve("runaway.csv"));
    assertThat(predicted.table(scratch).numbers("success")[0]).isLessThan(0.1);
    assertThat(predicted.err()).contains("more likely to fail than to succeed at 1 point");
  }

  @Test
  @Tag("system")
  void everyAnswerAllowsForTheRegionThatFails() throws IOException {
    Cli.run(study(WITH_MAP), dir(), CODES).expect(0);
    assertCodesHaveFailed();

    Cli risk = sonde("export", dir(), "risk", "--between", "y=0:");
    Table figures = risk.table(scratch);
    assertThat(figures.columns())
        .endsWith("p90", "probability", "failing", "probability_lower", "probability_upper");
    double failing = figures.numbers("failing")[0];
    assertThat(failing).isCloseTo(0.3, within(0.04));
    assertThat(figures.numbers("probability")[0]).isCloseTo(1 - failing, within(1e-3));
    assertThat(figures.numbers("mean")[0]).isCloseTo(1, within(0.01));
    // Where runs succeed, a is uniform up to 0.7.
    Table given =
        sonde("export", dir(), "risk", "--between", "y=:0.7", "--given-success").table(scratch);
    assertThat(given.numbers("mean")[0]).isCloseTo(0.85, within(0.03));
    assertThat(given.numbers("probability")[0]).isCloseTo(0.35, within(0.03));
    assertThat(given.numbers("failing")).containsExactly(failing);
    Cli maps = sonde("export", dir(), "maps", "--between", "map=-1:");
    assertThat(maps.table(scratch).numbers("probability")[3]).isCloseTo(1 - failing, within(0.01));
    assertThat(sonde("export", dir(), "maps", "--given-success").table(scratch).numbers("mean")[3])
        .isCloseTo(4 * 0.35 + 0.5, within(0.1));
    assertThat(List.of(risk.err(), maps.err(), sonde("export", dir(), "sobol").expect(0).err()))
        .allMatch(printed -> printed.contains("Runs are expected to fail for about"));

    Path points = write("points.csv", "a,b\n0.2,0.5\n0.95,0.5\n");
    Table predicted = sonde("predict", dir(), points).table(scratch);
    assertThat(predicted.columns()).endsWith("y_q975", "success");
    assertThat(predicted.numbers("success")).containsExactly(new double[] {1, 0}, within(0.1));
    assertThat(sonde("predict", dir(), points, "--field", "map").expect(0).err())
        .contains("more likely to fail", "first on line 3");
    assertThat(
            sonde("predict", dir(), points, "--stat", "success").table(scratch).numbers("success"))
        .isEqualTo(predicted.numbers("success"));
    assertThat(Sonde.open(dir()).emulator("y").success(0.95, 0.5))
        .isEqualTo(predicted.numbers("success")[1], within(1e-9));

    assertThat(
            Cli.run(
                    study(
                        WITH_MAP
                            + "goal { type = history-match, targets = [{ output = y, lower = 1.2 }] }"),
                    dir(),
                    CODES)
                .expect(0)
                .err())
        .contains("Runs are expected to fail in about");
  }

  @Test
  @Tag("system")
  void theKeyReclassifiesRecordedRunsAndItsRemovalBringsThemBack() throws IOException {
    Path study = study(WITH_MAP);
    assertThat(Cli.run(study, dir()).expect(0).err())
        .contains("9 runs are exactly -9999", "failed-values = [-9999]");
    double[] recorded = runs().numbers("y");

    assertThat(Cli.run(study, dir(), CODES).expect(0).err())
        .contains("Now counted as failed, for their failed-values: 9 runs")
        .doesNotContain("are exactly");
    assertCodesHaveFailed();
    assertThat(sonde("status", dir(), "--json").json().at("/outputs/0/q2").asDouble())
        .isGreaterThan(0.999);
    // A restart changes nothing, although the runs' fields are sound.
    assertThat(Cli.run(study, dir(), CODES).expect(0).err()).doesNotContain("counted as failed");
    assertCodesHaveFailed();

    // An output that was added meanwhile is read from their folders too.
    String more =
        "outputs = [{ name = y }, { name = z }, { name = map, field = true, file = map.txt }]";
    Cli.run(study(more), dir(), CODES).expect(0);
    assertThat(Cli.run(study(more), dir()).expect(0).err()).contains("No longer counted as failed");
    assertThat(texts(runs(), "status")).hasSize(30).containsOnly("succeeded");
    assertThat(runs().numbers("y")).isEqualTo(recorded);
    assertThat(Arrays.stream(runs().numbers("z"))).allMatch(Double::isFinite);
    assertThat(sonde("export", dir(), "field").table(scratch).rowCount()).isEqualTo(30);
  }

  @Test
  @Tag("system")
  void aCodeIsRetriedLikeAnyFailureAndTheCheckShowsIt() throws IOException {
    Path study =
        study(
            WITH_MAP + "simulator.retries = 1, goal.batch = 5, budget { runs = 15, initial = 10 }");
    assertThat(Cli.run(study, dir(), CODES).expect(0).err())
        .contains("(y is -9999, one of its failed-values); trying it again");

    assertCodesHaveFailed();
    Table runs = runs();
    assertThat(runs.numbers("attempts"))
        .isEqualTo(Arrays.stream(runs.numbers("y")).map(y -> y == -9999 ? 2 : 1).toArray());
    assertThat(
            sonde("check", study, "--try", "--set", CODES, "--set", "inputs.a.range=[0.8,1]")
                .expect(1)
                .err())
        .contains("It failed: y is -9999");
  }

  @Test
  void codesAndFlagsMarkRunsThatAreToldOrImported() throws IOException {
    write(
        "old.csv",
        "a,b,y,failed_flag\n0.1,0.1,0.2,0\n0.9,0.1,-999.900024,0\n0.5,0.9,7,1\n0.3,0.6,0.9,\n");
    Path study =
        write(
            "told.conf",
            STUDY.replaceFirst("simulator.*", "simulator.type = external, data.runs = old.csv")
                + "outputs = [{ name = y, failed-values = [-9999, -999.9] }]");
    Cli.run(study, dir()).expect(0);
    Path told =
        write(
            "told.csv",
            "run,a,b,y,failed_flag\n5,0.8,0.8,-9999,no\n6,0.2,0.9,1.1,no\n7,0.6,0.2,3,TRUE\n");

    assertThat(sonde("tell", dir(), told).expect(0).err()).contains("of which 2 failed");
    assertThat(sonde("tell", dir(), told).expect(0).err()).contains("3 had been told already");
    assertThat(Cli.run(study, dir()).expect(0).err()).doesNotContain("The tables have changed");
    assertThat(texts(runs(), "status"))
        .containsExactly(
            "succeeded", "failed", "failed", "succeeded", "failed", "succeeded", "failed");

    // The export keeps each code, and a fit of it does not take that for a result.
    assertThat(
            sonde(
                    "fit",
                    runs().file(),
                    "--dir",
                    scratch.resolve("fit"),
                    "--set",
                    "emulator.inference=map")
                .expect(0)
                .err())
        .contains("3 runs succeeded, 4 failed");

    Cli.run(study, dir(), "outputs.y.failed-values=[]").expect(0);
    assertThat(texts(runs(), "status"))
        .containsExactly(
            "succeeded", "succeeded", "failed", "succeeded", "succeeded", "succeeded", "failed");
  }

  @Test
  void aStudysOwnNameWinsAndNoColumnIsAddedBeforeAFailure() throws IOException {
    for (String table : List.of("success,y\n1,1\n2,2\n3,3.5\n4,NA\n", "x,y\n1,1\n2,2\n3,3.5\n")) {
      Path runs = write("runs.csv", table);
      Path dir = Files.createTempDirectory(scratch, "fit");
      sonde("fit", runs, "--dir", dir, "--set", "emulator.inference=map").expect(0);

      assertThat(sonde("predict", dir, runs).table(scratch).columns())
          .hasSize(5)
          .endsWith("y_q975");
    }
  }

  @Test
  void badCodesAndFlagsAreRefused() throws IOException {
    assertThat(sonde("check", study(""), "--set", "outputs.y.failed-values=[oops]").expect(2).err())
        .contains("failed-values is \"oops\"; give finite numbers");
    assertThat(
            sonde("check", study(WITH_MAP), "--set", "outputs.map.failed-values=[0]")
                .expect(2)
                .err())
        .contains("is for a scalar output");
    Path runs = write("runs.csv", "x,y\n1,-1\n2,-1\n");
    assertThat(sonde("fit", runs, "--dir", dir(), "--failed-values", "low").expect(2).err())
        .contains("--failed-values has low");
    assertThat(sonde("fit", runs, "--dir", dir(), "--failed-values", "-1").expect(2).err())
        .contains("In the first, y is -1, one of its failed-values");
    assertThat(
            sonde("fit", write("flag.csv", "x,y,failed_flag\n1,1,0\n2,2,maybe\n"), "--dir", dir())
                .expect(2)
                .err())
        .contains("flag.csv:3: column failed_flag");
  }

  @Test
  void aJavaFitTakesCodesAndGivesTheChanceOfSuccess() {
    double[][] points =
        IntStream.range(0, 20).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    double[] values = IntStream.range(0, 20).mapToDouble(i -> i < 14 ? 2 * i : -9999).toArray();

    dev.sonde.api.Emulator emulator = Sonde.fit(points, values, CODES, "emulator.inference=map");

    assertThat(emulator.predict(12.5).mean()).isCloseTo(25, within(0.05));
    assertThat(emulator.success(new double[][] {{3}, {18}}))
        .containsExactly(new double[] {1, 0}, within(0.05));
  }

  @Test
  @Tag("system")
  void theServerGivesTheChanceOfSuccessAndTakesCodes() throws Exception {
    String settings = "outputs = [{ name = y, failed-values = [-9999] }, { name = z }]";
    try (Live live = new Live(scratch, settings)) {
      live.learn();
      String runs =
          IntStream.range(0, 6)
              .mapToObj(
                  i ->
                      "{'inputs': {'a': %s, 'b': %s}, 'outputs': {'y': -9999, 'z': 0}}"
                          .formatted(0.97 + 0.01 * (i % 3), i < 3 ? 0.97 : 0.99))
              .collect(Collectors.joining(", "));
      live.post("api/v1/tell", "{'runs': [" + runs + "]}").ok();

      String points = "{'points': [{'a': 0.5, 'b': 0.5}, {'a': 0.98, 'b': 0.98}]}";
      Live.patiently()
          .untilAsserted(
              () -> {
                JsonNode reply = live.post("api/v1/predict", points).ok();
                assertThat(reply.at("/predictions/1/success").asDouble(1)).isLessThan(0.5);
                assertThat(reply.get("warnings").toString()).contains("more likely to fail");
                assertThat(live.status().at("/runs/failed").asInt()).isEqualTo(7);
                assertThat(live.get("views/slices?at=0.98,0.98").ok().get("success").asDouble(1))
                    .isLessThan(0.5);
              });
    }
  }

  @Test
  @Tag("system")
  void aCodeFromAWorkerFailsItsRun() throws Exception {
    String keys =
        "budget { runs = 12, initial = 12 }, outputs = [{ name = y, failed-values = [-9999] }]";
    try (Nodes nodes = new Nodes(scratch, keys)) {
      Files.writeString(nodes.study.resolveSibling("model.sh"), "#!/bin/sh\nshift 2\n" + SIMULATOR);
      nodes.coordinator();
      nodes.worker("first");
      nodes.expectExit("coordinator", 0);
      nodes.expectExit("first", 0);
      Files.move(nodes.dir, dir());
    }

    assertCodesHaveFailed();
    assertThat(texts(runs(), "worker")).allMatch(worker -> worker.contains("/"));
  }
}
