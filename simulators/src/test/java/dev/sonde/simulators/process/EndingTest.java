package dev.sonde.simulators.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class EndingTest extends CommandFixture {
  // An orphan in the group, a child in a group of its own, and one that is deaf to TERM.
  private static final String TREE =
      """
      echo stuck >&2
      (sleep 60 & echo $! >orphan)
      bash -c 'set -m; sleep 60 & echo $! >leaver; wait' 2>/dev/null &
      sh -c 'trap "" TERM; echo $$ >deaf; exec sleep 60' &
      """
          + HOLD;
  private static final List<String> MEMBERS = List.of("pid", "orphan", "leaver", "deaf");

  @Test
  void aTimeOutEndsTheWholeTreeAndIsRemembered() throws Exception {
    timeout = Optional.of(Duration.ofMillis(1500));
    Attempt attempt = attempt(1);

    var failed = failed(outcome(script(TREE).run(attempt)));

    assertThat(failed.reason()).isEqualTo("timed out after 1.5 s");
    assertThat(failed.errorOutput()).startsWith("stuck");
    assertTreeEnded(attempt);
    timeout = Optional.empty();
    assertThat(outcome(simulator().run(attempt))).isEqualTo(failed);
  }

  @Test
  void anotherProcessCancelsTheWholeTreeWithoutTheStudysFiles() throws Exception {
    Attempt attempt = attempt(1);
    var future = script(TREE).run(attempt);
    awaitTree(attempt);

    Outcome cancelled = simulator(List.of("./absent")).cancel(attempt);

    assertThat(cancelled).isInstanceOf(Outcome.Cancelled.class);
    assertTreeEnded(attempt);
    assertThat(outcome(future)).isEqualTo(cancelled);
  }

  @Test
  void withoutSetsidTheSimulationStillHasAGroupOfItsOwn() throws Exception {
    detachCommand = WrapperScript.jobControl("bash");
    Attempt attempt = attempt(1);
    CommandSimulator simulator = script(TREE);
    var future = simulator.run(attempt);
    awaitTree(attempt);

    assertThat(ps("pgid", pid(attempt, "pid"))).isEqualTo("" + claim(attempt).pid());
    assertThat(simulator.cancel(attempt)).isEqualTo(outcome(future));
    assertTreeEnded(attempt);
    assertThat(y(outcome(script("cat; echo y = 2").run(attempt(2))))).isEqualTo(2);
  }

  @Test
  void aCancelledSimulatorMayCleanUpButWhatItThenPrintsIsNoResult() throws Exception {
    grace = Duration.ofSeconds(20);
    Attempt attempt = attempt(1);
    CommandSimulator simulator = script("trap 'echo y = 1; touch tidy; exit 0' TERM\n" + HOLD);
    var future = simulator.run(attempt);
    pid(attempt, "pid");

    assertThat(simulator.cancel(attempt)).isInstanceOf(Outcome.Cancelled.class);
    assertThat(outcome(future)).isInstanceOf(Outcome.Cancelled.class);
    assertThat(attempt.folder().resolve("tidy")).exists();
  }

  @Test
  void cancellingAFinishedRunGivesItsResult() throws Exception {
    Attempt attempt = attempt(1);
    Outcome finished = outcome(script("echo y = 2").run(attempt));

    assertThat(simulator().cancel(attempt)).isEqualTo(finished);
  }

  @Test
  void anAttemptCancelledBeforeItsStartNeverStarts() throws Exception {
    Attempt attempt = attempt(1);
    CommandSimulator simulator = script(HOLD);

    Outcome cancelled = simulator.cancel(attempt);

    assertThat(cancelled).isInstanceOf(Outcome.Cancelled.class);
    assertThat(outcome(simulator.run(attempt))).isEqualTo(cancelled);
    assertThat(study.resolve("starts")).doesNotExist();
  }

  @Test
  void cancelAndRunAgreeHoweverTheyRace() throws Exception {
    CommandSimulator simulator = script("echo y = 2");
    for (int run = 1; run <= 40; run++) {
      Attempt attempt = attempt(run);
      var future = CompletableFuture.completedFuture(attempt).thenComposeAsync(simulator::run);
      if (run % 2 == 0) {
        while (new AttemptStateFiles(attempt.folder()).isFree() && !future.isDone()) {
          Thread.onSpinWait();
        }
      }

      assertThat(simulator.cancel(attempt)).isEqualTo(outcome(future));
    }
  }

  @Test
  void psListsWhatProcDoes() throws Exception {
    long self = ProcessHandle.current().pid();
    var entry = ProcessTable.living().stream().filter(process -> process.pid() == self).toList();

    assertThat(entry).hasSize(1);
    assertThat(ProcessTable.fromPs()).containsAll(entry);
  }

  private static void awaitTree(Attempt attempt) throws Exception {
    for (String member : MEMBERS) {
      assertThat(isRunning(pid(attempt, member))).as(member).isTrue();
    }
  }

  private static void assertTreeEnded(Attempt attempt) throws Exception {
    for (String member : MEMBERS) {
      assertThat(isRunning(pid(attempt, member))).as(member).isFalse();
    }
  }
}
