package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.Simulator;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PendingTest extends FakeSlurm {
  @Test
  void theReasonIsKeptInTheFolderUntilTheJobStartsThoughNobodyWatches() throws Exception {
    try (Simulator simulator = simulator()) {
      var outcome = simulator.run(attempt(1));
      eventually(() -> reason().equals("Priority"));
      state(101, "RUNNING|0:01|None");
      eventually(() -> reason().isEmpty());
      state(101, "REQUEUED|0:00|BeginTime");
      eventually(() -> reason().equals("BeginTime"));
      assertThat(outcome).isNotDone();
    }
    eventually(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("sonde-slurm")));
    assertThat(reason()).isEqualTo("BeginTime");
    execute(101);
    assertThat(reason()).isEmpty();
    assertThat(notices).isEmpty();
  }

  @Test
  void aReasonThatWillNotClearIsWarnedOfOnceForAllJobs() throws Exception {
    Simulator simulator = simulator();
    var outcomes = List.of(simulator.run(attempt(1)), simulator.run(attempt(2)));
    state(101, "PENDING|0:00|PartitionTimeLimit");
    state(102, "PENDING|0:00|PartitionTimeLimit");
    awaitQueries();
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("Warning", "PartitionTimeLimit", "simulator.sbatch");
    assertThat(outcomes).noneMatch(Future::isDone);
    simulator.cancel(attempt(1));
    assertThat(reason()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      JobHeldUser                    | scontrol release
      JobHeldAdmin                   | scontrol release
      launch failed requeued held    | scontrol release
      job requeued in held state     | scontrol release
      PartitionNodeLimit             | correct simulator.sbatch
      QOSMaxWallDurationPerJobLimit  | correct simulator.sbatch
      AssocMaxMemPerNode             | correct simulator.sbatch
      QOSMinGRES                     | correct simulator.sbatch
      DependencyNeverSatisfied       | correct simulator.sbatch
      Reservation course was deleted | correct simulator.sbatch
      AssocGrpCPUMinutesLimit        | allocation is spent
      AssocGrpBillingMinutes         | allocation is spent
      PartitionDown                  | partition is closed
      """)
  void aLastingReasonHasItsRemedy(String reason, String remedy) {
    assertThat(new PendingReason(reason).warning().orElseThrow()).contains(reason, remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "None",
        "Priority",
        "Resources",
        "Dependency",
        "BeginTime",
        "Reservation",
        "Licenses",
        "QOSMaxJobsPerUserLimit",
        "QOSMaxCpuPerUserLimit",
        "AssocGrpCpuLimit",
        "AssocGrpCPURunMinutesLimit",
        "ReqNodeNotAvail, Reserved for maintenance"
      })
  void anOrdinaryWaitIsNoCauseForAWarning(String reason) {
    assertThat(new PendingReason(reason).warning()).isEmpty();
  }

  private String reason() {
    return PendingReason.of(attempt(1).folder()).map(PendingReason::text).orElse("");
  }
}
