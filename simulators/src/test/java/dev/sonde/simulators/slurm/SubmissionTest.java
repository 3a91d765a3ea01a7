package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.simulators.process.CommandSimulator;
import dev.sonde.simulators.program.CommandSettings;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class SubmissionTest extends FakeSlurm {
  private static final String TIME_OUT =
      "echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1";

  @Test
  void aJobRunsOnceThoughSbatchTimedOut() throws Exception {
    program("sbatch", TAKE + TIME_OUT);
    var outcome = simulator().run(attempt(1));
    awaitQueries();
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
    assertThat(calls("sbatch")).hasSize(1);
  }

  @Test
  void aRequestThatLandsAfterItsRepeatRunsNothingAndFailsNothing() throws Exception {
    program("sbatch", TAKE + "[ $id = 102 ] || { : >jobs/$id/state; " + TIME_OUT + "; }; echo $id");
    solver("until [ -e go ]; do sleep 0.02; done; echo 'y = 3'");
    var outcome = simulator().run(attempt(1));
    state(102, "RUNNING|0:01|None");
    start(102);
    eventually(() -> starts().size() == 1);
    assertThat(execute(101)).isZero();
    state(101, "CANCELLED|0:00|None");
    awaitQueries();
    Files.createFile(file("go"));
    assertThat(y(outcome)).isEqualTo(3);
    assertThat(starts()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Unable to contact slurm controller (connect failure)",
        "QOSMaxSubmitJobPerUserLimit",
        "AssocGrpSubmitJobsLimit",
        "Resource temporarily unavailable"
      })
  void aPassingRefusalIsTriedAgain(String message) throws Exception {
    program("sbatch", "echo 'sbatch: error: %s' >&2; exit 1".formatted(message));
    var outcome = simulator().run(attempt(1));
    eventually(() -> calls("sbatch").size() >= 2);
    program("sbatch", TAKE + "echo $id");
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @Test
  void aLastingRefusalGivesSlurmsMessageAndTheAttemptCanBeAskedForAgain() throws Exception {
    program(
        "sbatch",
        "echo 'Scratch is temporarily slow' >&2; echo 'sbatch: error: invalid partition specified: shrot' >&2; exit 1");
    assertThatThrownBy(() -> y(simulator().run(attempt(1))))
        .cause()
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("invalid partition specified: shrot");
    program("sbatch", TAKE + "echo $id");
    var outcome = simulator().run(attempt(1));
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @Test
  void aMissingSbatchIsNamed() {
    environment.put("PATH", study.toString());
    assertThatThrownBy(() -> y(simulator().run(attempt(1))))
        .hasMessageContaining("sbatch is not on the PATH");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo 'Welcome! You have'; echo 5000; echo 'hours left'; echo $id",
        "echo \"$id;north\"; echo Bye"
      })
  void aBannerOrAClusterDoesNotHideTheJob(String reply) throws Exception {
    program("sbatch", TAKE + reply);
    var outcome = simulator().run(attempt(1));
    state(101, "TIMEOUT|1:00|TimeLimit");
    assertThat(failure(outcome).reason()).contains("job 101", "TIMEOUT");
    assertThat(calls("sbatch")).hasSize(1);
  }

  @Test
  void aJobThatTheSiteSendsElsewhereIsLookedForThere() throws Exception {
    program("sbatch", TAKE + "echo \"$id;north\"");
    program("squeue", "case $* in *--clusters=north) ;; *) exit;; esac\n" + LIST);
    var outcome = simulator().run(attempt(1));
    state(101, "TIMEOUT|1:00|TimeLimit");
    assertThat(failure(outcome).reason()).contains("TIMEOUT");
  }

  @Test
  void aJobIsFoundOnItsClustersEvenAfterTheOptionHasChanged() throws Exception {
    options = List.of("-M", "north,south");
    program("squeue", "echo 'CLUSTER: north'\n" + LIST);
    try (Simulator first = simulator()) {
      var outcome = first.run(attempt(1));
      awaitQueries();
      assertThat(outcome).isNotDone();
    }
    options = List.of();
    assertThat(simulator().cancel(attempt(1))).isInstanceOf(Outcome.Cancelled.class);
    assertThat(calls("squeue")).allMatch(call -> call.endsWith("--clusters=north,south"));
    assertThat(calls("scancel")).singleElement().asString().endsWith("--clusters=north,south");
  }

  @Test
  void defaultsInTheEnvironmentDoNotHideOrMultiplyJobs() throws Exception {
    environment.putAll(
        Map.of("SQUEUE_PARTITION", "other", "SBATCH_ARRAY_INX", "1-9", "SBATCH_ACCOUNT", "mine"));
    program("sbatch", "echo \"$SBATCH_ARRAY_INX$SBATCH_ACCOUNT\" >seen\n" + TAKE + "echo $id");
    program("squeue", "[ -z \"$SQUEUE_PARTITION\" ] || exit 0\n" + LIST);
    var outcome = simulator().run(attempt(1));
    state(101, "DEADLINE|0:00|None");
    assertThat(failure(outcome).reason()).endsWith("DEADLINE");
    assertThat(slurm.resolve("seen")).hasContent("mine");
  }

  @Test
  void anAttemptIsSubmittedOnceHoweverOftenItIsAskedFor() throws Exception {
    Simulator first = simulator();
    var twice = List.of(first.run(attempt(1)), first.run(attempt(1)));
    awaitQueries();
    var adopted = simulator().run(attempt(1));
    awaitQueries();
    execute(101);
    assertThat(List.of(y(twice.get(0)), y(twice.get(1)), y(adopted), y(first.run(attempt(1)))))
        .containsOnly(4.0);
    assertThat(calls("sbatch")).hasSize(1);
    assertThat(calls("scancel")).isEmpty();
  }

  @Test
  void aRunThatBeganOnThisMachineIsNotSubmitted() throws Exception {
    try (Simulator local =
        new CommandSimulator(
            new CommandSettings(
                command, study, List.of(), List.of(), List.of("y"), List.of(), timeout))) {
      assertThat(y(local.run(attempt(1)))).isEqualTo(4);
    }
    assertThat(y(simulator().run(attempt(1)))).isEqualTo(4);
    assertThat(calls("sbatch")).isEmpty();
  }

  @Test
  void cancellingStartsNothingAndHolds() throws Exception {
    assertThat(simulator().cancel(attempt(1))).isInstanceOf(Outcome.Cancelled.class);
    as(Outcome.Cancelled.class, simulator().run(attempt(1)));
    assertThat(calls("sbatch")).isEmpty();
  }

  @Test
  void aCancelIsRepeatedUntilSlurmShowsItAndALateStartRunsNothing() throws Exception {
    program("scancel", "[ -e once ] || { : >once; exit 0; }\n" + CANCEL);
    Simulator simulator = simulator();
    var outcome = simulator.run(attempt(1));
    awaitQueries();
    assertThat(simulator.cancel(attempt(1))).isEqualTo(as(Outcome.Cancelled.class, outcome));
    assertThat(calls("scancel")).hasSize(2);
    execute(101);
    assertThat(starts()).isEmpty();
  }

  @Test
  void aCancelKeepsAResultThatIsIn() throws Exception {
    try (Simulator first = simulator()) {
      var outcome = first.run(attempt(1));
      awaitQueries();
      assertThat(outcome).isNotDone();
    }
    execute(101);
    assertThat(simulator().cancel(attempt(1))).isInstanceOf(Outcome.Succeeded.class);
  }
}
