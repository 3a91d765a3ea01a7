package dev.sonde.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.engine.TestStudy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateScheduleTest {
  @TempDir Path scratch;

  @Test
  void theWorkForEachResultDoesNotGrowWithTheirNumber() throws IOException {
    UpdateSchedule schedule = schedule();
    long[] work = new long[10];
    for (int results = 1, seen = 0; results < 100_000; results++) {
      schedule.onResult();
      if (schedule.beginUpdate(seen, results)) {
        seen = results;
        work[results / 10_000] += schedule.beginRefit(results) ? 2L * results : results;
      }
    }

    assertThat((double) work[9]).isCloseTo((double) work[1], withinPercentage(20));
  }

  @Test
  void nothingWaitsOnceResultsHaveStoppedOrInLockStep() throws IOException {
    UpdateSchedule live = schedule();
    assertThat(live.beginRefit(50_000)).isTrue();
    live.onResult();
    assertThat(live.beginUpdate(50_000, 50_001) || live.beginRefit(50_001)).isFalse();
    live.onTick();
    live.onTick();
    assertThat(live.beginUpdate(50_000, 50_001) && live.beginRefit(50_001)).isTrue();

    UpdateSchedule batch = schedule("goal.batch = 2");
    batch.onResult();
    assertThat(
            batch.beginRefit(50_000)
                && batch.beginUpdate(50_000, 50_001)
                && batch.beginRefit(50_001))
        .isTrue();
  }

  private UpdateSchedule schedule(String... keys) throws IOException {
    try (TestStudy study = new TestStudy(Files.createTempDirectory(scratch, "study"), keys)) {
      return new UpdateSchedule(study.plan);
    }
  }
}
