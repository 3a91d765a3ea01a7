package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class WatchingTest extends FakeSlurm {
  @Test
  void whileSqueueFailsNothingIsFailedOrResubmittedAndResultsStillComeIn() throws Exception {
    lag = Duration.ZERO;
    program(
        "squeue", "echo 'slurm_load_jobs error: Unable to contact slurm controller' >&2; exit 1");
    Simulator simulator = simulator();
    var first = simulator.run(attempt(1));
    var second = simulator.run(attempt(2));
    awaitQueries();
    execute(101);
    assertThat(y(first)).isEqualTo(4);
    program("squeue", LIST);
    awaitQueries();
    execute(102);
    assertThat(y(second)).isEqualTo(4);
    assertThat(calls("sbatch")).hasSize(2);
  }

  @Test
  void oneQueryServesAllJobs() throws Exception {
    Simulator simulator = simulator();
    var outcomes =
        IntStream.rangeClosed(1, 6).mapToObj(run -> simulator.run(attempt(run))).toList();
    eventually(() -> calls("sbatch").size() == 6);
    program(
        "squeue",
        "[ -e answered ] && exit 1; : >answered\n(" + LIST + ") | sed s/PENDING/DEADLINE/");
    for (var outcome : outcomes) {
      assertThat(failure(outcome).reason()).contains("DEADLINE");
    }
  }

  @Test
  void queriesBackOffButStayWithinSlurmsMemory() {
    PollingIntervals intervals = PollingIntervals.of(Duration.ofSeconds(30));
    assertThat(
            IntStream.of(0, 1, 2, 1000)
                .mapToObj(failures -> intervals.backOff(failures, intervals.poll()).toSeconds()))
        .containsExactly(30L, 60L, 120L, 120L);
  }

  @ParameterizedTest
  @CsvSource({
    "OUT_OF_MEMORY|0:09|OutOfMemory, OUT_OF_MEMORY (OutOfMemory)",
    "TIMEOUT|1:00:09|TimeLimit, TIMEOUT (TimeLimit)",
    "FAILED|0:00|JobLaunchFailure, a disk that the nodes share"
  })
  void aJobThatLeavesNoExitFileFailsWithSlurmsReasonAndWithoutWaitingForOne(
      String state, String reason) throws Exception {
    lag = Duration.ofDays(1);
    var outcome = simulator().run(attempt(1));
    state(101, state);
    assertThat(failure(outcome).reason()).contains(reason);
    state(101, "");
    assertThat(failure(simulator().run(attempt(1)))).isEqualTo(failure(outcome));
  }

  @Test
  void slurmsReasonComesBeforeTheStatusOfAKilledSimulator() throws Exception {
    solver("echo allocating >&2; kill -9 $$");
    var outcome = simulator().run(attempt(1));
    assertThat(execute(101)).isEqualTo(137);
    awaitQueries();
    state(101, "OUT_OF_MEMORY|0:01|None");
    assertThat(failure(outcome).reason()).endsWith("OUT_OF_MEMORY");
    assertThat(failure(outcome).errorOutput()).contains("allocating");
  }

  @Test
  void aSimulatorsOwnFailureKeepsItsStatus() throws Exception {
    solver("echo diverged >&2; exit 3");
    var outcome = simulator().run(attempt(1));
    assertThat(execute(101)).isEqualTo(3);
    state(101, "FAILED|0:01|NonZeroExitCode");
    assertThat(failure(outcome))
        .extracting(Outcome.Failed::reason, Outcome.Failed::errorOutput)
        .containsExactly("exit status 3", "diverged");
  }

  @Test
  void theLogTellsWhyAJobEndedThatSlurmHasForgotten() throws Exception {
    var outcome = simulator().run(attempt(1));
    awaitQueries();
    Files.writeString(
        new JobRecord(attempt(1).folder()).log(),
        "slurmstepd: error: *** JOB 101 ON n1 CANCELLED AT 2025-01-01T00:00:00 DUE TO TIME LIMIT ***\n");
    state(101, "");
    assertThat(failure(outcome).reason()).endsWith("DUE TO TIME LIMIT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NODE_FAIL|0:30|None", "PREEMPTED|0:30|None"})
  void aJobThatIsLostThroughNoFaultOfItsOwnHasVanishedForGood(String state) throws Exception {
    lag = Duration.ofMillis(100);
    var outcome = simulator().run(attempt(1));
    state(101, state);
    as(Outcome.Vanished.class, outcome);
    execute(101);
    assertThat(starts()).isEmpty();
  }

  @Test
  void aJobThatIsPreEmptedAndRequeuedGivesOneResult() throws Exception {
    solver(
        """
        [ -e again ] && { echo 'y = 2'; exit; }
        trap 'echo "{\\"y\\": 1}" >outputs.json; exit 0' TERM
        : >again
        while :; do sleep 0.02; done
        """);
    var outcome = simulator().run(attempt(1));
    Process first = start(101);
    eventually(() -> Files.exists(file("again")));
    var all = first.descendants().toList();
    first.destroy();
    all.forEach(ProcessHandle::destroy);
    assertThat(first.waitFor()).isEqualTo(143);
    state(101, "REQUEUED|0:00|BeginTime");
    awaitQueries();
    assertThat(outcome).isNotDone();
    execute(101);
    assertThat(y(outcome)).isEqualTo(2);
    execute(101);
    assertThat(starts()).hasSize(2);
    assertThat(calls("sbatch")).hasSize(1);
  }

  @Test
  void aJobWhoseStepIsEndedInTheGraceTimeOfAPreEmptionHasVanished() throws Exception {
    solver("exit 143");
    var outcome = simulator().run(attempt(1));
    assertThat(execute(101)).isEqualTo(143);
    state(101, "FAILED|0:30|NonZeroExitCode");
    as(Outcome.Vanished.class, outcome);
  }

  @ParameterizedTest
  @CsvSource({
    "--signal=TERM@60, FAILED, exit status 143",
    "--time=1, TIMEOUT, TIMEOUT",
    "--time=1, CANCELLED, CANCELLED"
  })
  void aTerminationWithAKnownCauseStaysAFailure(String option, String state, String reason)
      throws Exception {
    options = List.of(option);
    solver("exit 143");
    var outcome = simulator().run(attempt(1));
    execute(101);
    state(101, state + "|0:30|None");
    assertThat(failure(outcome).reason()).contains(reason);
  }

  @Test
  void aJobThatRunsOnASiblingOfTheFederationIsTimedAndCancelledThere() throws Exception {
    // Without --sibling, squeue keeps only the record of the job's origin, which is revoked.
    program(
        "squeue",
        """
        for id in $(ls jobs); do echo "$id|$(cat jobs/$id/name)|REVOKED|0:00|None"; done
        case " $* " in *" --sibling "*) ;; *) exit 0;; esac
        """
            + LIST);
    timeout = Optional.of(Duration.ofSeconds(5));
    var outcome = simulator().run(attempt(1));
    state(101, "RUNNING|0:06|None");
    assertThat(failure(outcome).reason()).startsWith("timed out");
    assertThat(job(101).resolve("state")).content().startsWith("CANCELLED");
  }

  @Test
  void aRevokedJobWhoseSiblingDoesNotAnswerIsWaitedFor() throws Exception {
    lag = Duration.ZERO;
    var outcome = simulator().run(attempt(1));
    state(101, "REVOKED|0:00|None");
    awaitQueries();
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @Test
  void aSuspendedJobIsNotTimedOut() throws Exception {
    timeout = Optional.of(Duration.ofMillis(1050));
    var outcome = simulator().run(attempt(1));
    for (String state : List.of("RUNNING", "SUSPENDED", "RUNNING")) {
      state(101, state + "|0:01|None");
      awaitQueries();
    }
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @Test
  void theTimeOutCountsRunningTimeOnly() throws Exception {
    timeout = Optional.of(Duration.ofMillis(1));
    var outcome = simulator().run(attempt(1));
    awaitQueries();
    state(101, "RUNNING|0:00|None");
    awaitQueries();
    assertThat(outcome).isNotDone();
    state(101, "RUNNING|0:01|None");
    assertThat(failure(outcome).reason()).startsWith("timed out");
    assertThat(job(101).resolve("state")).content().startsWith("CANCELLED");
  }

  @ParameterizedTest
  @CsvSource({"0:07, 7", "59:07, 3547", "2:00:07, 7207", "1-00:00:07, 86407", "INVALID, 0"})
  void runningTimesAreReadAsSqueuePrintsThem(String time, long seconds) {
    assertThat(SqueueEntry.parse("1|a|RUNNING|" + time + "|None").orElseThrow().used())
        .hasSeconds(seconds);
  }

  @Test
  void anExitFileThatShowsBeforeTheResultsIsWaitedOn() throws Exception {
    endUnwatched("echo 'y = 1.25e3'; head -c 2000000 /dev/zero >'big [1]'");
    String exit = Files.readString(file(".sonde/slurm/exit"));
    Files.writeString(file(".sonde/slurm/exit"), "0\n");
    Files.writeString(file("stdout.txt"), "y = 1.2");
    var outcome = simulator().run(attempt(1));
    awaitQueries();
    Files.writeString(file(".sonde/slurm/exit"), exit);
    awaitQueries();
    Files.writeString(file("stdout.txt"), "y = 1.2\0\0\0\0");
    awaitQueries();
    Files.write(file("big [1]"), new byte[5]);
    Files.writeString(file("stdout.txt"), "y = 1.25e3\n");
    awaitQueries();
    assertThat(outcome).isNotDone();
    Files.write(file("big [1]"), new byte[2_000_000]);
    assertThat(y(outcome)).isEqualTo(1250);
  }

  @Test
  void resultsThatNeverArriveFailTheRunByName() throws Exception {
    endUnwatched("echo 'y = 1'; echo '{\"y\": 2}' >outputs.json");
    Files.delete(file("outputs.json"));
    lag = Duration.ofMillis(200);
    assertThat(failure(simulator().run(attempt(1))).reason())
        .contains("outputs.json has not arrived");
  }

  private void endUnwatched(String body) throws Exception {
    solver(body);
    try (Simulator first = simulator()) {
      var outcome = first.run(attempt(1));
      awaitQueries();
      assertThat(outcome).isNotDone();
    }
    execute(101);
    state(101, "COMPLETED|0:01|None");
  }
}
