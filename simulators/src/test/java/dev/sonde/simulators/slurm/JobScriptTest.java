package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.dakota.DakotaResponse;
import dev.sonde.simulators.program.FileFormats;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobScriptTest extends FakeSlurm {
  @Test
  void argumentsStayText() throws Exception {
    String awkward = "$(touch a) `touch b` 'c' \"d\" * \\ %s\r\n#SBATCH --array=1-9\n";
    command = List.of("./solve.sh", awkward, "{x}-{x2}", "{study}");
    solver("printf '%s|' \"$@\" >arguments; echo 'y = 1.5D+03'");
    assertThat(y(ran())).isEqualTo(1500);
    assertThat(Files.readString(file("arguments"))).isEqualTo(awkward + "|0.5-4|" + study + "|");
    assertThat(Files.readString(job(101).resolve("script"))).doesNotContain("\r\n");
  }

  @Test
  void aModuleThatTheSetUpLoadsProvidesTheProgram() throws Exception {
    Path modules = Files.createDirectories(study.resolve("modules/init")).resolve("..");
    Files.writeString(modules.resolve("init/bash"), "module() { PATH=$MODULESHOME:$PATH; }\n");
    executable(modules.resolve("env"), "[ -e inputs.json ] && echo \"y = $LEVEL\"");
    environment.put("MODULESHOME", modules.toString());
    setup =
        List.of(
            "module load env",
            "if true; then\n export LEVEL=7 # a comment\nfi",
            "cd /; set -- other");
    command = List.of("env");
    assertThat(y(ran())).isEqualTo(7);
  }

  @Test
  void aSetUpLineThatFailsIsNamedAndNothingRuns() throws Exception {
    setup = List.of("echo 'no module foo' && false", "true");
    var outcome = ran();
    state(101, "FAILED|0:00|NonZeroExitCode");
    assertThat(failure(outcome).errorOutput())
        .isEqualTo("no module foo\nsimulator.setup failed at: " + setup.get(0));
    assertThat(starts()).isEmpty();
  }

  @Test
  void aJobOfADeletedStudyLeavesItsSuccessorsFolderAlone() throws Exception {
    var outcome = simulator().run(attempt(1));
    awaitQueries();
    Files.writeString(file(".sonde/slurm/token"), "sonde-1-other");
    assertThat(execute(101)).isEqualTo(1);
    assertThat(starts()).isEmpty();
    assertThat(outcome).isNotDone();
  }

  @Test
  void aDakotaDriverIsLookedForOnThePathOfTheJobAndFindsItsHelpers() throws Exception {
    Path bin = Files.createDirectory(study.resolve("bin"));
    executable(bin.resolve("true"), "cp \"$(command -v beside)\" copied; copied >\"$2\"");
    executable(study.resolve("beside"), "echo 7");
    environment.put("BIN", bin.toString());
    setup = List.of("PATH=$BIN:$PATH");
    command = List.of("true");
    var driver =
        new AnalysisDriver(
            AnalysisDriver.Format.STANDARD,
            List.of(),
            "params.in",
            "results.out",
            false,
            List.of(),
            List.of(new DakotaResponse("y", "y", OptionalInt.empty())));
    formats =
        new FileFormats(List.of(), List.of(), Map.of(), Optional.of(driver), List.of(), Map.of());
    assertThat(y(ran())).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource({
    "--signal=B:USR1@60, USR1",
    "--time=1, USR2",
    "--signal=RB:SIGURG@60, URG",
    "--signal=b:14, ALRM"
  })
  void aSignalForTheBatchShellReachesTheSimulator(String option, String signal) throws Exception {
    options = List.of(option);
    setup = List.of("set -eu", "trap ': >cleaned' EXIT");
    solver(
        """
        trap 'echo "y = 5"; exit 0' %s
        : >ready
        while :; do sleep 0.02; done
        """
            .formatted(signal));
    var outcome = simulator().run(attempt(1));
    signalWhenReady(start(101), signal);
    assertThat(y(outcome)).isEqualTo(5);
    assertThat(file("cleaned")).exists();
  }

  @Test
  void aTerminationThatWasAskedForReachesTheSimulatorAndLeavesNoResult() throws Exception {
    options = List.of("--signal", "B:TERM@60");
    solver("trap ': >checkpoint; exit 0' TERM; : >ready; while :; do sleep 0.02; done");
    var outcome = simulator().run(attempt(1));
    Process job = start(101);
    signalWhenReady(job, "TERM");
    eventually(() -> !job.isAlive());
    assertThat(job.exitValue()).isEqualTo(143);
    assertThat(file("checkpoint")).exists();
    state(101, "FAILED|0:30|NonZeroExitCode");
    assertThat(failure(outcome).reason()).contains("FAILED");
  }

  private void signalWhenReady(Process job, String signal) throws Exception {
    eventually(() -> Files.exists(file("ready")));
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + job.pid()).start().waitFor())
        .isZero();
  }

  private Future<Outcome> ran() throws Exception {
    var outcome = simulator().run(attempt(1));
    execute(101);
    return outcome;
  }
}
