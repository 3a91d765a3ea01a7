package dev.sonde.engine.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.engine.TestStudy;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerTest {
  @TempDir Path scratch;

  @Test
  void repeatsAndRunsOutsideTheRangesAreNoPointsOfTheGrid() throws IOException {
    List<Run> runs = new ArrayList<>();
    for (double[] point : new double[][] {{1, 1}, {1, 1}, {1, 2}, {7, 1}, {8, 2}, {1.5, 2}}) {
      runs.add(TestStudy.made(runs.size() + 1, Map.of("a", point[0], "b", point[1]), true));
    }
    Ledger ledger =
        ledger(
            runs,
            "inputs = [{ name = a, range = [1, 2], type = integer }, { name = b, range = [1, 2], type = integer }]");
    assertThat(ledger.runsLeft()).isEqualTo(2);
    assertThat(ending(ledger)).isEmpty();

    ledger.enter(TestStudy.made(7, Map.of("a", 2.0, "b", 1.0), true));
    ledger.enter(TestStudy.made(8, Map.of("a", 2.0, "b", 2.0), false));
    assertThat(ending(ledger)).contains("DONE: every allowed point has been run");
  }

  @Test
  void aStreakOfFailuresOutlastsARestartAndResultsThatAreTold() throws IOException {
    Ledger ledger = ledger(runs(3, 11), "budget.runs = 100");
    ledger.enter(
        Run.asked(15, Run.TOLD, TestStudy.inputs(15), Instant.now())
            .succeeded(Map.of("y", 1.0), Instant.now()));
    assertThat(ending(ledger)).isEmpty();

    ledger.enter(TestStudy.made(16, TestStudy.inputs(16), false));
    assertThat(ending(ledger)).contains("OUTAGE: the last 12 runs all failed");
    assertThat(ledger.outage()).hasSize(12).allMatch(Run::outage);
  }

  @Test
  void aSimulatorThatMayHaveBeenMendedGetsAnotherTry() throws IOException {
    Ledger ledger = ledger(runs(3, 12), "budget.runs = 100");
    assertThat(ending(ledger)).isEmpty();

    ledger.enter(TestStudy.made(16, TestStudy.inputs(16), true));
    ledger.enter(TestStudy.made(17, TestStudy.inputs(17), false));
    assertThat(ending(ledger)).isEmpty();
  }

  @Test
  void askedRunsCostBudgetAndToldOnesDoNotAndARaiseLiftsTheEnding() throws IOException {
    Ledger ledger = ledger(runs(3, 0), "budget { runs = 4, initial = 2 }");
    ledger.enter(
        Run.asked(4, Run.TOLD, TestStudy.inputs(4), Instant.now())
            .succeeded(Map.of("y", 1.0), Instant.now()));
    assertThat(ledger.runsLeft()).isOne();

    ledger.enter(Run.asked(5, "imse", TestStudy.inputs(5), Instant.now()));
    assertThat(ending(ledger)).contains("DONE: the budget of runs is spent");
    assertThat(ledger.isComplete()).isFalse();

    ledger.raiseBudget(6);
    assertThat(ledger.runsLeft()).isEqualTo(2);
    assertThat(ending(ledger)).isEmpty();
  }

  private static List<Run> runs(int successes, int failures) {
    return IntStream.rangeClosed(1, successes + failures)
        .mapToObj(run -> TestStudy.made(run, TestStudy.inputs(run), run <= successes))
        .toList();
  }

  private Ledger ledger(List<Run> runs, String... keys) throws IOException {
    try (TestStudy study = new TestStudy(scratch, keys)) {
      return new Ledger(study.plan, runs, Duration.ZERO, Instant.now());
    }
  }

  private static Optional<String> ending(Ledger ledger) {
    return ledger
        .ending(Snapshot.EMPTY, Instant.now())
        .map(ended -> ended.verdict() + ": " + ended.reason());
  }
}
