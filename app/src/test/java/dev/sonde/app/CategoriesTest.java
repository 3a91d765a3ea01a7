package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.api.Sonde;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.engine.study.StoredStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** Inputs whose levels have no order, as a user meets them. */
@Timeout(300)
@Tag("system")
class CategoriesTest {
  /** A shell, a spreadsheet and JSON would each make something else of it. */
  private static final String ODD = "=$(cast) \"iron\", it's";

  private static final Map<String, Double> SLOPES =
      Map.of("steel", 1.0, "none", 3.0, ODD, -2.0, "tin", 1.5);

  private static final String STUDY =
      """
      name = bar
      inputs = [
        { name = material, levels = [steel, none, "=$(cast) \\"iron\\", it's"] }
        { name = x, range = [0, 1] }
      ]
      outputs = [{ name = y }]
      emulator { kernel = matern52, trend = constant, transform = none, warp = none }
      budget { runs = 15, initial = 9 }
      """;

  private static final String COMMAND =
      "simulator { command = [sh, \"{study}/bar.sh\", \"{material}\", \"{x}\"], slots = 2 }";

  @TempDir Path scratch;

  private Path dir() {
    return scratch.resolve("bar.sonde");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  private Path study(String rest) throws IOException {
    write(
        "bar.sh",
        """
        printf %s "$1" > label
        case "$1" in steel) k=1;; none) k=3;; tin) k=1.5;; =*iron*) k=-2;; *) exit 9;; esac
        LC_ALL=C awk -v k=$k -v x="$2" 'BEGIN { printf "y %.17g\\n", k * x + k }'
        """);
    return write("study.conf", STUDY + rest);
  }

  private static List<String> column(Table table, String name) {
    return IntStream.range(0, table.rowCount())
        .mapToObj(row -> table.text(row, name).replaceFirst("^'", ""))
        .toList();
  }

  private Table assertRunsFollowTheirLabels(int count) throws IOException {
    Table runs = Cli.sonde("export", dir(), "runs").table(scratch);
    assertThat(runs.rowCount()).isEqualTo(count);
    for (int row = 0; row < count; row++) {
      double slope = Objects.requireNonNull(SLOPES.get(column(runs, "material").get(row)));
      assertThat(runs.numbers("y")[row])
          .isCloseTo(slope * (1 + runs.numbers("x")[row]), within(1e-9));
    }
    return runs;
  }

  @Test
  void labelsReachTheSimulatorAndKeepTheirMeaningWhenLevelsAreAddedAndReordered()
      throws IOException {
    Path study = study(COMMAND);
    Cli.run(study, dir()).expect(0);

    List<String> labels = column(assertRunsFollowTheirLabels(15), "material");
    for (String label : List.of("steel", "none", ODD)) {
      assertThat(Collections.frequency(labels.subList(0, 9), label)).isEqualTo(3);
    }
    Path folder = StoredStudy.read(dir()).folder().attemptFolder(labels.indexOf(ODD) + 1, 1);
    assertThat(folder.resolve("label")).hasContent(ODD);
    assertThat(
            new ObjectMapper()
                .readTree(folder.resolve("inputs.json").toFile())
                .path("material")
                .asText())
        .isEqualTo(ODD);
    Table sobol = Cli.sonde("export", dir(), "sobol").table(scratch);
    // Of k(1 + x): Var(k) × 9/4 = 9.5 is the material's, of 9.5 + E[k²] / 12.
    assertThat(sobol.numbers("first")[0]).isCloseTo(9.5 / (9.5 + 14.0 / 36), within(0.02));

    assertThat(Cli.run(study, dir(), "inputs.material.levels=[steel, tin]").expect(2).err())
        .contains("inputs.material has no level");
    Files.writeString(
        study, Files.readString(study).replace("[steel, none,", "[none, tin, steel,"));
    Cli.run(study, dir(), "budget.runs=20", "goal.batch=5").expect(0);

    assertThat(column(assertRunsFollowTheirLabels(20), "material"))
        .startsWith(labels.toArray(String[]::new))
        .contains("tin");
    assertThat(
            Cli.sonde("predict", dir(), write("a.csv", "material,x\nsteel,0.5\nnone,0.5\n"))
                .table(scratch)
                .numbers("y_mean"))
        .containsExactly(new double[] {1.5, 4.5}, within(0.05));
    assertThat(
            Cli.sonde("predict", dir(), write("b.csv", "material,x\nstel,0.5\n")).expect(2).err())
        .contains("b.csv:2", "did you mean steel?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"imse", "mmse", "local-mmse", "minimax", "entropy", "space-filling"})
  void everyCriterionProposesLevelsThatCanBeToldBack(String criterion) throws IOException {
    Cli.run(study("simulator.type = external, goal.criterion = " + criterion), dir()).expect(0);

    for (int count : new int[] {9, 3}) {
      Table asked = Cli.sonde("ask", dir(), "--count", count).table(scratch);
      StringBuilder results = new StringBuilder();
      CsvWriter csv = new CsvWriter(results);
      csv.row(List.of("material", "x", "y"));
      for (int row = 0; row < count; row++) {
        String label = column(asked, "material").get(row);
        double x = asked.numbers("x")[row];
        csv.row(List.of(label, x, Objects.requireNonNull(SLOPES.get(label)) * (1 + x)));
      }
      Cli.sonde("tell", dir(), write("results.csv", results.toString())).expect(0);
    }

    assertThat(column(assertRunsFollowTheirLabels(12), "criterion")).endsWith(criterion);
  }

  @Test
  void aResultForTheNextOfManyLevelsIsNotTakenForARoundedOne() throws IOException {
    String levels = IntStream.range(0, 60).mapToObj(i -> "m" + i).toList().toString();
    Cli.run(study("simulator.type = external"), dir(), "inputs.material.levels=" + levels)
        .expect(0);
    Table asked = Cli.sonde("ask", dir()).table(scratch);
    int next = Integer.parseInt(asked.text(0, "material").substring(1)) ^ 1;

    Cli told = Cli.sonde("tell", dir(), write("told.csv", "run,material,y\n1,m" + next + ",2\n"));

    assertThat(told.expect(2).err()).contains("material = " + asked.text(0, "material"));
  }

  @Test
  void aHistoryMatchNamesTheLevelsThatAreLeft() throws IOException {
    Path study =
        study(
            COMMAND
                + "\ngoal { type = history-match, targets = [{ output = y, value = 4.5, sd = 0.1 }] }");

    assertThat(Cli.run(study, dir()).expect(0).err()).contains("none");

    assertThat(column(Cli.sonde("export", dir(), "ranges").table(scratch), "levels"))
        .containsExactly("none", "");
    assertThat(column(Cli.sonde("export", dir(), "nroy").table(scratch), "material"))
        .containsOnly("none");
  }

  @Test
  void fitTakesOnlyTheWordsThatExplainTheOutputAndAveragesOverThemIfAPointHasNone()
      throws IOException {
    StringBuilder table = new StringBuilder("tag,material,x,operator,y\n");
    StringBuilder field = new StringBuilder("left,right\n");
    Random random = new Random(1);
    for (int i = 0; i < 30; i++) {
      String label = List.of("steel", "none", "tin").get(i % 3);
      double x = random.nextDouble();
      double y = Objects.requireNonNull(SLOPES.get(label)) * (1 + x);
      table.append(
          "case-%d,%s,%s,%s,%s\n".formatted(i, label, x, random.nextBoolean() ? "ann" : "bo", y));
      field.append(y + "," + 2 * y + "\n");
    }

    Cli fit =
        Cli.sonde(
            "fit",
            write("runs.csv", table.toString()),
            "--output",
            "y",
            "--field",
            "map=" + write("map.csv", field.toString()),
            "--dir",
            dir(),
            "--set",
            "emulator.kernel=matern52");

    assertThat(fit.expect(0).err())
        .contains(
            "2 inputs (material, x)",
            "explain no output: operator",
            "labels or bookkeeping: tag",
            "Levels:");
    Path points = write("points.csv", "x\n0.5\n");
    Cli predicted = Cli.sonde("predict", dir(), points);
    assertThat(predicted.err()).contains("material is not given");
    assertThat(predicted.table(scratch).numbers("y_mean")[0]).isCloseTo(2.75, within(0.02));
    assertThat(predicted.table(scratch).numbers("y_sd")[0]).isCloseTo(1.275, within(0.02));
    assertThat(
            Cli.sonde("predict", dir(), points, "--field", "map", "--stat", "sd")
                .table(scratch)
                .numbers("right")[0])
        .isCloseTo(2.55, within(0.05));
  }

  @Test
  void theHttpApiTakesAndGivesLabels() throws Exception {
    String settings =
        """
        inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }, { name = m, levels = [p, q, steel] }]
        """;
    try (Live live = new Live(scratch, settings)) {
      live.learn();

      assertThat(live.get("api/v1/runs/1").ok().at("/inputs/m").asText()).isIn("p", "q", "steel");
      JsonNode reply =
          live.post(
                  "api/v1/predict",
                  "{'points': [{'a': 0.3, 'b': 0.5, 'm': 'q'}, {'a': 0.3, 'b': 0.5}]}")
              .ok();
      assertThat(reply.at("/predictions/0/m").asText()).isEqualTo("q");
      assertThat(reply.at("/predictions/1/m").isNull()).isTrue();
      assertThat(reply.at("/predictions/1/y_mean").asDouble()).isCloseTo(0.55, within(0.05));
      assertThat(reply.path("warnings").toString()).contains("m is not given");
      assertThat(
              live.post("api/v1/predict", "{'points': [{'a': 0, 'b': 0, 'm': 'stel'}]}")
                  .refused(400))
          .contains("points[0].m", "did you mean steel?");
      assertThat(live.get("views/slices?output=0&at=0.3,0.5,2").ok().at("/slices/2/x"))
          .extracting(JsonNode::asInt)
          .containsExactly(0, 1, 2);
    }
  }

  @Test
  void theDashboardShowsLabelsAsText() throws Exception {
    String settings =
        "inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }, { name = m, levels = [p, q, \"%s\"] }]"
            .formatted(Live.MARKUP);
    try (Browser browser = new Browser();
        Live live = new Live(scratch, settings)) {
      live.learn();
      browser.open(live.address + "#emulator");
      browser.awaitCharts("Prediction along m");
      browser.type("//input[@aria-label='m']", Keys.END);
      browser.awaitText(".dial:last-of-type .row", Live.MARKUP);
      browser.press("Runs");
      browser.awaitText("tbody", Live.MARKUP);

      assertThat(browser.script("return document.images.length === 0")).isEqualTo(true);
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void aWorkerPassesOnTheLabels() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            """
            budget.runs = 4, inputs = [{ name = m, levels = [tin, "cast iron"] }], outputs = [{ name = y }]
            simulator.command = [sh, "-c", "echo y ${#1}", sh, "{m}"]
            """)) {
      nodes.coordinator();
      nodes.worker("only");

      nodes.expectExit("coordinator", 0);
      Table runs = Cli.sonde("export", nodes.dir, "runs").table(scratch);
      assertThat(column(runs, "m")).containsExactlyInAnyOrder("tin", "cast iron");
      assertThat(runs.numbers("y"))
          .containsExactly(column(runs, "m").stream().mapToDouble(String::length).toArray());
    }
  }

  @Test
  void anInversionTakesAnObservedCategoryOfNumbersAndRefusesWords() throws IOException {
    // y = k(1 + x), with x near 0.5.
    write("seen.csv", "material,y\n1,1.45\n3,4.6\n-2,-3.1\n3,4.3\n1,1.55\n-2,-2.9\n");
    write("slope.sh", "LC_ALL=C awk -v k=\"$1\" -v x=\"$2\" 'BEGIN { print \"y\", k * x + k }'");
    Path study =
        study(
            COMMAND.replace("bar.sh", "slope.sh")
                + "\ngoal { type = invert, observations = seen.csv, noise.y = 0.02, prior = [{ input = x, mean = 0.4, sd = 0.05 }], effective-draws = 100 }");

    assertThat(Cli.run(study, dir()).expect(2).err()).contains("the levels of material are words");
    Cli.run(study, dir(), "inputs.material.type=category", "inputs.material.levels=[3, -2, 1]")
        .expect(0);

    assertThat(
            Arrays.stream(Cli.sonde("export", dir(), "draws").table(scratch).numbers("mean_x"))
                .average()
                .orElseThrow())
        .isCloseTo(0.49, within(0.03));
  }

  @Test
  void aJavaFitTakesNumbersWithNoOrder() {
    double[][] points =
        IntStream.range(0, 24)
            .mapToObj(i -> new double[] {i % 3 * 5, i / 23.0})
            .toArray(double[][]::new);
    double[] values = Arrays.stream(points).mapToDouble(x -> x[0] == 5 ? -x[1] : x[1]).toArray();

    dev.sonde.api.Emulator emulator =
        Sonde.fit(points, values, "inputs.x1.type=category", "emulator.kernel=matern52");

    assertThat(emulator.predict(5, 0.5).mean()).isCloseTo(-0.5, within(0.01));
    assertThatThrownBy(() -> emulator.predict(6, 0.5)).hasMessageContaining("no level");
  }

  @Test
  void aJavaSimulatorIsGivenTheLabels() throws InterruptedException {
    dev.sonde.api.Emulator emulator =
        Sonde.runWithLabels(
                STUDY,
                dir(),
                (inputs, labels, seed) ->
                    Map.of(
                        "y",
                        Objects.requireNonNull(SLOPES.get(labels.get("material")))
                            * (1 + inputs.getOrDefault("x", 0.0))),
                "simulator.slots=2")
            .emulator("y");

    assertThat(emulator.predict(emulator.level("material", "none"), 0.5).mean())
        .isCloseTo(4.5, within(0.05));
    assertThatThrownBy(() -> emulator.level("material", "stel"))
        .hasMessageContaining("did you mean steel?");
    assertThatThrownBy(() -> emulator.predict(1, 0.5)).hasMessageContaining("Emulator.level");
  }

  @Test
  void dakotaAndPestFilesHoldTheLabels() throws IOException {
    write("deck.tpl", "ptf ~\nmaterial ~material~ scheme ~scheme~\n");
    write(
        "driver.sh",
        "cat \"$1\" deck.in > \"$SEEN\"; echo 1 > \"$2\"".replace("$SEEN", scratch + "/seen"));
    Path study =
        write(
            "study.conf",
            STUDY
                + """
                inputs = [{ name = material, levels = [steel, tin] }, { name = scheme, type = category, levels = [5, 1, 2] }]
                simulator { command = [sh, "{study}/driver.sh"], format = dakota, templates = [{ from = deck.tpl, to = deck.in }] }
                """);

    Cli.sonde("check", study, "--try").expect(0);

    assertThat(Files.readString(scratch.resolve("seen")).replaceAll(" +", " "))
        .contains(" tin material\n", " 1 scheme\n", "material tin scheme 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inputs.material.levels = [1, 2, O.3] | mixes numbers and words
          inputs.material.levels = [a, b, a]   | has a a second time
          inputs.material.levels = [a]         | two or more levels
          inputs.material.scale = log          | no order
          inputs.x.type = category             | levels
          emulator.length-scales = [1, 1]      | the levels of material have no order
          simulator.format = dakota            | cannot hold a blank or a quote
          """)
  void aBadKeyIsRefusedWithItsCause(String key, String cause) throws IOException {
    assertThat(Cli.sonde("check", study(COMMAND), "--set", key).expect(2).err()).contains(cause);
  }
}
