package dev.sonde.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.engine.TestStudy;
import dev.sonde.engine.recording.Recorded;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.recording.RunWithFields;
import dev.sonde.engine.study.OfflineRefit;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalysisTest {
  @TempDir Path scratch;

  @Test
  void aRestoredAnalysisNeedsNoRefitAndKnowsWhereRunsFail() throws IOException {
    try (TestStudy study = new TestStudy(scratch)) {
      for (int run = 1; run <= 14; run++) {
        study.journal.save(
            TestStudy.made(run, TestStudy.inputs(run), TestStudy.inputs(run).get("a") < 0.6));
      }
      RunRecorder recorder = study.recorder();
      Snapshot fitted = OfflineRefit.of(study.plan, recorder.results(), recorder.store(), true);

      Snapshot restored =
          Analysis.restore(
                  study.plan,
                  recorder.results(),
                  recorder.store().load().snapshot(),
                  Parallel.SERIAL)
              .snapshot();

      assertThat(restored.isFitted()).isTrue();
      double[][] failing = {{0.9, 0.5}};
      assertThat(restored.survival().orElseThrow().emulator().predict(failing).get(0).mean())
          .isNegative()
          .isCloseTo(
              fitted.survival().orElseThrow().emulator().predict(failing).get(0).mean(),
              within(1e-9));
    }
  }

  @Test
  void aSuccessToldForAFailedRunIsANewRevisionAndVoidsFitsOfTheOldOne() throws IOException {
    try (TestStudy study = new TestStudy(scratch)) {
      for (int run = 1; run <= 5; run++) {
        study.journal.save(TestStudy.made(run, TestStudy.inputs(run), run != 2));
      }
      RunRecorder recorder = study.recorder();
      RunResults before = recorder.results();
      AnalysisStore oldStore = recorder.store();
      Snapshot old = OfflineRefit.of(study.plan, before, oldStore, true);

      Recorded recorded =
          recorder.record(
              List.of(new RunWithFields(TestStudy.made(2, TestStudy.inputs(2), true))), () -> {});
      oldStore.save(old); // As a fit that was under way would.

      assertThat(recorded.results().size()).isEqualTo(before.size());
      assertThat(recorded.results().revision()).isGreaterThan(before.revision());
      assertThat(recorded.results().failures()).isEmpty();
      assertThat(recorded.freshStore().orElseThrow().load().snapshot()).isEmpty();
    }
  }
}
