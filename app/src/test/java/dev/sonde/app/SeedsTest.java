package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.api.Sonde;
import dev.sonde.config.table.Table;
import dev.sonde.model.compute.RunSeed;
import dev.sonde.model.compute.Seed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each simulator here gives its seed back as an output, so the export shows what it was given. */
@Timeout(200)
class SeedsTest {
  private static final String STUDY =
      """
      name = dice, inputs = [{ name = x, range = [0, 1] }], outputs = [{ name = y }]
      simulator { stochastic = true }, budget.runs = 3, goal.criterion = space-filling
      emulator { inference = map, kernel = matern52, trend = constant, transform = none, warp = none, structure = smooth }
      """;

  @TempDir Path scratch;

  @Test
  void aRetryAndARestartKeepTheSeedsAndTheStudysSeedCannotChange() throws IOException {
    write("once.sh", "echo $2 >> $1/given; [ -e $1/tried-$2 ] && echo y $2; : > $1/tried-$2");
    Path study =
        study("simulator { command = \"sh {study}/once.sh {study} {seed}\", retries = 1 }");

    assertThat(Cli.run(study, dir()).expect(0).err()).doesNotContain("{seed}");
    Cli.run(study, dir(), "budget.runs=4").expect(0);

    assertEachRunHadItsSeed(4);
    assertThat(Files.readAllLines(scratch.resolve("given"))).hasSize(8);
    assertThat(Cli.run(study, dir(), "seed=2").expect(2).err())
        .contains("seed was 1, and the runs' own seeds follow from it");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "command = \"cat deck\", templates = [{ from = plain.tpl, to = deck }]",
        "command = \"cat deck\", templates = [{ from = pest.tpl, to = deck }], constants = [{ name = iseed, value = \"{seed}\" }]",
        "command = \"sh {study}/driver.sh\", format = dakota, constants = [{ name = iseed, value = \"{seed}\" }]"
      })
  void templatesAndParameterFilesGetTheSeed(String keys) throws IOException {
    write("plain.tpl", "y {seed}\n");
    write("pest.tpl", "ptf ~\ny ~iseed   ~\n");
    write("driver.sh", "awk '$2 == \"iseed\" && $1 ~ /^[0-9]+$/ { print $1 }' $1 > $2");

    assertThat(Cli.run(study("simulator { " + keys + " }"), dir()).expect(0).err())
        .doesNotContain("{seed}");

    assertEachRunHadItsSeed(3);
  }

  @Test
  void aPestSpaceThatWouldRoundTheSeedIsRefused() throws IOException {
    write("pest.tpl", "ptf ~\ny ~iseed  ~\n");
    Path study =
        study(
            "simulator { command = \"cat deck\", templates = [{ from = pest.tpl, to = deck }], constants = [{ name = iseed, value = \"{seed}\" }] }");

    assertThat(sonde("check", study).expect(2).err())
        .contains("pest.tpl:2", "iseed is a seed, which takes 10 characters");
  }

  @Test
  void askGivesTheSeedsAndFitDoesNotTakeThemForAnOutput() throws IOException {
    Cli.run(study("simulator.type = external"), dir()).expect(0);
    String asked = sonde("ask", dir(), "--count", 3).expect(0).out();
    assertThat(asked).startsWith("run,x,seed\n");

    Path told =
        write("told.csv", asked.replaceAll("(?m),(\\d+)$", ",$1,$1").replace("seed", "seed,y"));
    sonde("tell", dir(), told).expect(0);

    assertEachRunHadItsSeed(3);
    Path exported = write("runs.csv", sonde("export", dir(), "runs").out());
    assertThat(sonde("fit", exported, "--dir", scratch.resolve("a")).expect(0).err())
        .contains("Fitting y of 1 input (x)");
    assertThat(sonde("fit", told, "--stochastic", "--dir", scratch.resolve("b")).expect(0).err())
        .contains("Fitting y of 1 input (x)", "Left out, as the runs are stochastic: seed");
  }

  @Test
  void aJavaSimulatorGetsTheSeed() throws Exception {
    Sonde.runStochastic(
        STUDY.replace("stochastic = true", "slots = 2"),
        dir(),
        (inputs, seed) -> Map.of("y", seed));

    assertEachRunHadItsSeed(3);
  }

  @Test
  void anInputNamedSeedWins() throws IOException {
    Path study =
        study("inputs = [{ name = seed, range = [0, 1] }], simulator.command = \"echo y {seed}\"");
    Cli.run(study, dir()).expect(0);

    Table runs = sonde("export", dir(), "runs").table(scratch);
    assertThat(runs.columns()).containsOnlyOnce("seed").endsWith("reason");
    assertThat(runs.numbers("y")).containsExactly(runs.numbers("seed"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      command = "echo {seed}", stochastic = false | simulator.stochastic is not true
      command = "echo {x}"                        | put {seed} in the command or a template
      type = umbridge, url = "http://localhost:1" | add seed = "{seed}" to simulator.config
      """)
  void checkNamesALikelySlip(String keys, String warning) throws IOException {
    assertThat(sonde("check", study("simulator { " + keys + " }")).expect(0).err())
        .contains("Warning", warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "command = \"echo {x} {run}\"",
        "type = external",
        "type = umbridge, url = \"http://localhost:1\", config.rng = \"{seed}\""
      })
  void checkIsQuietWhereTheRunsCanBeSeeded(String keys) throws IOException {
    assertThat(sonde("check", study("simulator { " + keys + " }")).expect(0).err())
        .doesNotContain("Warning");
  }

  @Test
  @Tag("system")
  void aWorkerGivesTheSameSeeds() throws Exception {
    try (Nodes nodes =
        new Nodes(
            scratch,
            "seed = 7, budget.runs = 4, outputs = [{ name = y }], simulator { command = \"echo y {seed}\", stochastic = true }")) {
      nodes.coordinator();
      nodes.worker("only");
      nodes.expectExit("coordinator", 0);

      assertEachRunHadItsSeed(4);
    }
  }

  @Test
  @Tag("system")
  void theHttpApiGivesTheSeedAndTakesItBack() throws Exception {
    try (Live live = new Live(scratch, "simulator.stochastic = true")) {
      JsonNode asked = live.post("api/v1/ask", "{'count': 1}").ok().at("/runs/0");
      int run = asked.get("run").asInt();

      assertThat(asked.get("seed").asInt()).isEqualTo(RunSeed.of(new Seed(1), run));
      live.post(
              "api/v1/tell",
              "{'runs': [%s, 'outputs': {'y': 1, 'z': 2}}]}"
                  .formatted(asked.toString().replaceFirst("}$", "")))
          .ok();
      Live.patiently()
          .until(
              () -> live.get("api/v1/runs/" + run).json().path("seed").equals(asked.get("seed")));
    }
  }

  private void assertEachRunHadItsSeed(int count) throws IOException {
    Table runs = sonde("export", dir(), "runs").table(scratch);
    assertThat(runs.columns()).endsWith("reason", "seed");
    assertThat(runs.numbers("seed"))
        .hasSize(count)
        .doesNotHaveDuplicates()
        .containsExactly(runs.numbers("y"));
  }

  private Path study(String keys) throws IOException {
    return write("study.conf", STUDY + keys);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(scratch.resolve(name), text);
  }

  private Path dir() {
    return scratch.resolve("study.sonde");
  }
}
