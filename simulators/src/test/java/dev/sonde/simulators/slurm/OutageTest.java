package dev.sonde.simulators.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults of Slurm's commands that pass, and so must fail no job. */
class OutageTest extends FakeSlurm {
  @Test
  void aSubmissionOverTheRateLimitIsTriedAgain() throws Exception {
    program(
        "sbatch",
        "echo 'sbatch: error: Batch job submission failed: Rate limit exceeded, please retry later' >&2; exit 1");
    var outcome = simulator().run(attempt(1));
    eventually(() -> outcome.isDone() || calls("sbatch").size() >= 2);
    assertThat(outcome).isNotDone();
    program("sbatch", TAKE + "echo $id");
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sbatch", "squeue"})
  void aCommandThatCannotBeStartedIsWaitedFor(String name) throws Exception {
    breakProgram(name);
    var outcome = simulator().run(attempt(1));
    eventually(() -> outcome.isDone() || !notices.isEmpty());
    assertThat(outcome).isNotDone();
    assertThat(notices).singleElement().asString().contains(name + " could not be started");
    program("sbatch", TAKE + "echo $id");
    program("squeue", LIST);
    execute(101);
    assertThat(y(outcome)).isEqualTo(4);
  }

  @Test
  void aCancelThatIsNotConfirmedIsAnInputOutputFaultAndMayBeRepeated() throws Exception {
    lag = Duration.ofSeconds(2);
    breakProgram("scancel");
    Simulator simulator = simulator();
    var outcome = simulator.run(attempt(1));
    awaitQueries();
    assertThatThrownBy(() -> simulator.cancel(attempt(1)))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("has not ended the job of run 1", "scancel could not be started");
    assertThat(outcome).isNotDone();
    program("scancel", CANCEL);
    assertThat(simulator.cancel(attempt(1))).isInstanceOf(Outcome.Cancelled.class);
  }

  /** With no interpreter, starting the process throws, as it does when a fork fails. */
  private void breakProgram(String name) throws IOException {
    Files.writeString(slurm.resolve(name), "#!/nonexistent/sh\n");
  }
}
