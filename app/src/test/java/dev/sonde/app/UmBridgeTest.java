package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole studies against the example's server, in a process of its own. */
@Timeout(300)
class UmBridgeTest {
  private static final Path EXAMPLE = Needs.PROJECT.resolve("examples/umbridge");
  private static final Path STUDY = EXAMPLE.resolve("study.conf");

  @TempDir Path scratch;
  private final List<Process> servers = new ArrayList<>();

  @AfterEach
  void endServers() {
    servers.forEach(Process::destroyForcibly);
  }

  @Test
  @Tag("system")
  void aStudyIsRefusedUntilItSuitsTheServerAndThenLearnsItsModel()
      throws IOException, InterruptedException {
    String url = serve();
    Path dir = scratch.resolve("beam.sonde");

    assertThat(
            Cli.sonde("check", STUDY, "--try", "--set", url, "--set", "simulator.model=plate")
                .expect(2)
                .err())
        .contains("has no model plate", "It has beam.");
    assertThat(
            Cli.run(STUDY, scratch.resolve("misfit"), url, "simulator.config.stations=5")
                .expect(1)
                .err())
        .contains("gives 6 values (output sizes [1, 5]), and the study's outputs take 21");
    Cli.run(STUDY, dir, url).expect(0);

    JsonNode status = Cli.sonde("status", dir, "--json").json();
    assertThat(status.at("/runs/succeeded").asInt()).isEqualTo(30);
    Path point =
        Files.writeString(scratch.resolve("point.csv"), "length,height,load\n2,0.15,3000\n");
    // 6 F L / (b h²), in MPa.
    assertThat(Cli.sonde("predict", dir, point).table(scratch).numbers("stress_mean")[0])
        .isCloseTo(16, withinPercentage(2));

    assertThat(Cli.run(STUDY, dir, url, "simulator.config.width=0.2").expect(2).err())
        .contains("simulator.config was {\"stations\":20,\"width\":0.1}");
    String moved = serve();
    servers.get(0).destroyForcibly().waitFor();
    assertThat(Cli.run(STUDY, dir, url, "budget.runs=32").expect(1).err())
        .contains("No UM-Bridge server answers", "correct simulator.url");
    Cli.run(STUDY, dir, moved, "budget.runs=32").expect(0);
    assertThat(Cli.sonde("status", dir, "--json").json().at("/runs/succeeded").asInt())
        .isEqualTo(32);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost:4242",
        "ftp://localhost",
        "http://",
        "http://localhost:99999",
        "http://local host"
      })
  void anAddressThatIsNoneIsRefused(String url) {
    assertThat(Cli.sonde("check", STUDY, "--set", "simulator.url=\"" + url + "\"").expect(2).err())
        .contains("simulator.url", "give the server's address");
  }

  /** Returns the override that points the study at it. */
  private String serve() throws IOException {
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                EXAMPLE.resolve("Beam.java").toString(),
                "0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    servers.add(server);
    return "simulator.url=\"%s\""
        .formatted(server.inputReader(StandardCharsets.UTF_8).readLine().replaceAll(".* ", ""));
  }
}
