package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import dev.sonde.engine.study.StoredStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class FidelityTest {
  /**
   * The coarse level is scaled, tilted and shifted, or else has nothing to do with the fine one.
   */
  private static final String STUDY =
      """
      name = meshes
      inputs = [
        { name = a, range = [0, 1] }
        { name = mesh, levels = [coarse, fine], fidelity = true, costs = [1, 20] }
        { name = b, range = [0, 1] }
      ]
      outputs = [{ name = y }]
      simulator.command = [awk, "BEGIN { a = ARGV[1]; b = ARGV[2]; y = sin(7 * a) + cos(5 * a * b); print \\"y\\", ARGV[3] == \\"fine\\" ? y : %s }", "{a}", "{b}", "{mesh}"]
      emulator.inference = map
      budget { runs = 60, cost = 230 }
      goal.batch = 6
      """;

  private static final String USEFUL = "0.8 * y + 0.3 * b - 1";

  @TempDir Path scratch;

  private static double truth(double a, double b) {
    return Math.sin(7 * a) + Math.cos(5 * a * b);
  }

  private Path dir() {
    return scratch.resolve("out");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  private Path study(String coarse, String more) throws IOException {
    return write("study.conf", STUDY.formatted(coarse) + more);
  }

  private List<String> meshes() throws IOException {
    Table runs = sonde("export", dir(), "runs").table(scratch);
    return IntStream.range(0, runs.rowCount()).mapToObj(row -> runs.text(row, "mesh")).toList();
  }

  private double cost() throws IOException {
    return meshes().stream().mapToDouble(mesh -> mesh.equals("fine") ? 20 : 1).sum();
  }

  /** On a grid, from a table that leaves the mesh out. */
  private double testError() throws IOException {
    Path grid =
        write(
            "grid.csv",
            IntStream.range(0, 100)
                .mapToObj(i -> (i % 10 + 0.5) / 10 + "," + (Math.floor(i / 10.0) + 0.5) / 10)
                .collect(Collectors.joining("\n", "a,b\n", "\n")));
    Cli predict = sonde("predict", dir(), grid).expect(0);
    assertThat(predict.err()).isEmpty();
    Table table = predict.table(scratch);
    assertThat(table.text(0, "mesh")).isEqualTo("fine");
    return Math.sqrt(
        IntStream.range(0, 100)
            .mapToDouble(
                i ->
                    Math.pow(
                        table.numbers("y_mean")[i]
                            - truth(table.numbers("a")[i], table.numbers("b")[i]),
                        2))
            .average()
            .orElseThrow());
  }

  @Test
  @Tag("system")
  void theCostEndsAStudyWhoseAnswersAreForTheFineMeshAndARestartSpendsMore() throws IOException {
    Path study = study(USEFUL, "budget.runs = 120");

    assertThat(Cli.run(study, dir()).expect(0).err())
        .contains("the budget of cost is spent", "Figures and answers are for mesh = fine");

    assertThat(cost()).isBetween(229.0, 230.0);
    // Eleven fine runs alone leave an error of about 0.3.
    assertThat(testError()).isLessThan(0.05);
    assertThat(sonde("status", dir(), "--json").json().at("/cost/spent").asDouble())
        .isEqualTo(cost());
    assertThat(sonde("export", dir(), "loo").table(scratch).rowCount())
        .isEqualTo(Collections.frequency(meshes(), "fine"));
    // ∫∫ sin 7a + cos 5ab = (1 − cos 7) / 7 + Si(5) / 5.
    assertThat(sonde("export", dir(), "risk").table(scratch).numbers("mean")[0])
        .isCloseTo((1 - Math.cos(7)) / 7 + 1.54993 / 5, within(0.02));
    assertThat(sonde("export", dir(), "sobol").expect(0).out())
        .contains("y,a,", "y,b,")
        .doesNotContain("mesh");

    Cli.run(study, dir(), "budget.cost=275", "goal.batch=null", "simulator.slots=3").expect(0);
    assertThat(cost()).isBetween(256.0, 275.0);
  }

  @Test
  @Tag("system")
  void aCoarseModelThatMisleadsIsNamedAndNoLongerRun() throws IOException {
    Cli run = Cli.run(study("sin(90 * a * b + 50 * b)", "budget.cost = 400"), dir()).expect(0);

    assertThat(run.err()).contains("Runs with mesh = coarse do not help to predict fine");
    List<String> meshes = meshes();
    assertThat(meshes.subList(meshes.size() - 6, meshes.size())).containsOnly("fine");
    assertThat(Collections.frequency(meshes, "fine")).isGreaterThanOrEqualTo(18);
  }

  @Test
  @Tag("system")
  void aHistoryMatchRulesOutByTheFineMesh() throws IOException {
    Cli.run(
            study(
                USEFUL,
                "goal { type = history-match, targets = [{ output = y, value = 1.5, sd = 0.03 }] }"),
            dir())
        .expect(0);

    Table left = sonde("export", dir(), "nroy").table(scratch);
    assertThat(
            IntStream.range(0, left.rowCount())
                .filter(
                    i -> Math.abs(truth(left.numbers("a")[i], left.numbers("b")[i]) - 1.5) < 0.15)
                .count())
        .isGreaterThan(left.rowCount() * 9L / 10);
    assertThat(sonde("export", dir(), "best").expect(0).out())
        .contains("fine")
        .doesNotContain("coarse");
    assertThat(sonde("export", dir(), "ranges").expect(0).out()).doesNotContain("mesh");
  }

  @ParameterizedTest
  @Tag("system")
  @ValueSource(
      strings = {
        "goal { type = history-match, targets = [{ output = y, value = 1, sd = 0.1 }] }",
        "inputs = [{ name = a, levels = [0, 1] }, { name = b, levels = [0, 1] }, { name = mesh, levels = [coarse, fine], fidelity = true, costs = [1, 20] }]"
      })
  void aCostThatPaysForHardlyAFineRunStillEndsTheStudy(String keys) throws IOException {
    assertThat(
            Cli.run(study(USEFUL, "budget.cost = 70, goal.batch = null\n" + keys), dir())
                .expect(0)
                .err())
        .contains("the budget of cost is spent");
    assertThat(cost()).isBetween(60.0, 70.0);
  }

  @Test
  @Tag("system")
  void aFieldRulesNothingOutByCoarseRunsAlone() throws IOException {
    write(
        "runs.csv",
        IntStream.range(0, 12)
            .mapToObj(i -> i / 11.0 + ",coarse\n")
            .collect(Collectors.joining("", "a,mesh\n", "")));
    write(
        "maps.csv",
        IntStream.range(0, 12)
            .mapToObj(i -> i + "," + i * i + "\n")
            .collect(Collectors.joining("", "c1,c2\n", "")));
    write("seen.csv", "5,25\n");
    Path study =
        write(
            "study.conf",
            """
            name = maps
            inputs = [{ name = a, range = [0, 1] }, { name = mesh, levels = [coarse, fine], fidelity = true }]
            outputs = [{ name = h, field = true }]
            data { runs = runs.csv, fields.h = maps.csv }
            budget.runs = 0
            goal { type = history-match, targets = [{ output = h, file = seen.csv, sd = 0.1 }] }
            """);

    assertThat(Cli.run(study, dir()).expect(0).err())
        .contains("set aside", "No run with mesh = fine")
        .doesNotContain(": .");
    assertThat(sonde("status", dir(), "--json").json().at("/nroy_fraction").asDouble())
        .isEqualTo(1);
  }

  @Test
  @Tag("system")
  void measuredCostsFavourTheQuickLevel() throws IOException {
    write(
        "model.sh",
        "[ $3 = coarse ] || sleep 0.5\nawk \"BEGIN { print \\\"y\\\", sin(7 * $1) + $2 }\"\n");

    Cli.run(
            study(USEFUL, ""),
            dir(),
            "simulator.command=sh {study}/model.sh {a} {b} {mesh}",
            "inputs.mesh.costs=null",
            "budget.cost=5 s",
            "budget.runs=30")
        .expect(0);

    assertThat(Collections.frequency(meshes(), "fine")).isBetween(2, 10);
    assertThat(Collections.frequency(meshes(), "coarse")).isPositive();
  }

  @Test
  @Tag("system")
  void askHandsOutNoMoreThanTheCostAllows() throws IOException {
    Path study = study(USEFUL, "simulator = null, simulator.type = external, budget.cost = 70");
    sonde("run", study, "--dir", dir(), "--no-serve").expect(0);

    assertThat(sonde("ask", dir(), "--count", 50).expect(0).err())
        .contains("What is left of the cost pays for");

    assertThat(cost()).isBetween(69.0, 70.0);
    assertThat(sonde("ask", dir()).err()).contains("raise budget.cost");
  }

  @Test
  @Tag("system")
  void aFitReportsTheErrorOfTheFineRunsAlone() throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("a,mesh,b,y\n");
    for (int i = 0; i < 62; i++) {
      double a = random.nextDouble();
      double b = random.nextDouble();
      table.append(
          "%s,%s,%s,%s\n"
              .formatted(
                  a,
                  i < 12 ? "fine" : "coarse",
                  b,
                  truth(a, b) + (i < 12 ? 0 : 0.2 * Math.sin(9 * b) * Math.cos(8 * a))));
    }
    Path runs = write("runs.csv", table.toString());

    assertThat(
            sonde(
                    "fit",
                    runs,
                    "--dir",
                    scratch.resolve("pooled"),
                    "--inputs",
                    "a,mesh,b",
                    "--set",
                    "emulator.inference=map")
                .expect(0)
                .err())
        .contains("add --fidelity mesh");
    assertThat(
            sonde(
                    "fit",
                    runs,
                    "--dir",
                    dir(),
                    "--fidelity",
                    "mesh",
                    "--set",
                    "emulator.inference=map")
                .expect(0)
                .err())
        .contains("of 12 inside", "50 with mesh = coarse, 12 with mesh = fine")
        .doesNotContain("passes its checks");
    assertThat(
            StoredStudy.read(dir()).saved().orElseThrow().outputs().get(0).accuracy().rmse()
                / testError())
        .isBetween(0.5, 2.0);
  }

  @Test
  @Tag("system")
  void threeFineSpectraAmongFiftyCoarseOnesMeetTheirTarget() {
    Path data = Needs.shared("data/power-spectrum");

    String said =
        sonde(
                "fit",
                data.resolve("train.csv"),
                "--dir",
                dir(),
                "--fidelity",
                "resolution=low,high",
                "--field",
                "p=" + data.resolve("train-spectra.csv"),
                "--test",
                data.resolve("test.csv"),
                "--test-field",
                "p=" + data.resolve("test-spectra.csv"))
            .expect(0)
            .err();

    double[] errors =
        Pattern.compile("RMS error ([\\d.]+)")
            .matcher(said)
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray();
    assertThat(errors[1]).isLessThan(0.0055);
    assertThat(errors[0] / errors[1]).isBetween(1 / 1.5, 1.5);
    assertThat(said).contains("only 3 runs with resolution = high");
  }

  @Test
  @Tag("system")
  void theFinExamplePredictsItsFineMesh() throws IOException {
    Path example = Needs.PROJECT.resolve("examples/fin");
    Cli.run(example.resolve("study.conf"), dir(), "emulator.inference=map", "goal.batch=10")
        .expect(0);

    // By the simulator itself, on 200 cells.
    assertThat(
            sonde("predict", dir(), example.resolve("points.csv"))
                .table(scratch)
                .numbers("heat_mean"))
        .containsExactly(new double[] {8.759, 47.707, 6.639}, within(0.4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "inputs.mesh.costs=[20,1]|list the levels from coarse to fine",
        "inputs.mesh.costs=[1]|a cost for each of the 2 levels",
        "inputs.mesh.costs=[0,1]|a number above 0",
        "inputs.a.costs=[1,2]|add fidelity = true",
        "inputs.mesh.fidelity=perhaps|cannot be perhaps",
        "inputs.mesh.levels=[a,b,c,d,e,f]|a fidelity may have 5",
        "inputs.b={fidelity=true,range=null,levels=[1,2]}|keep one",
        "inputs.mesh={fidelity=false,costs=null}|needs an input with fidelity = true",
        "budget.cost=30|at least 42",
        "goal.criterion=entropy|cannot tell levels of fidelity apart",
        "correlations=[{inputs=[a,mesh],value=0.5}]|no ranks to correlate"
      })
  void badKeysAreExplained(String override, String message) throws IOException {
    assertThat(sonde("check", study(USEFUL, ""), "--set", override).expect(2).err())
        .contains(message);
  }
}
