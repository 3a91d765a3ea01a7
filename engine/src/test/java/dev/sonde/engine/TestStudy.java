package dev.sonde.engine;

import dev.sonde.config.data.RunTable;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.resume.StudyReconciler;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A study of y(a, b) in a folder that the test holds the lock of. */
public final class TestStudy implements AutoCloseable {
  private static final String TEXT =
      """
      name = test
      inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator { command = "true {a} {b}", slots = 2 }
      emulator { inference = map, kernel = matern52, trend = constant, transform = none, warp = none }
      budget { runs = 20, initial = 4 }
      """;

  public final StudyFolder folder;
  public final CampaignPlan plan;
  public final Journal journal;
  private final JournalLease lease;

  /** Each of {@code keys} is a line of the study file, which overrides the usual one. */
  public TestStudy(Path scratch, String... keys) throws IOException {
    Study study =
        StudyFile.read(
            Files.writeString(scratch.resolve("study.conf"), TEXT + String.join("\n", keys)),
            List.of());
    plan = CampaignPlans.of(study);
    folder = StudyFolder.create(scratch.resolve("test.sonde"));
    lease = folder.lock();
    journal = folder.writeJournal(lease);
    new StudyReconciler(study, ImportedRuns.of(study, note -> {}), false).into(folder, journal);
  }

  public static TestStudy external(Path scratch, String... keys) throws IOException {
    return new TestStudy(
        scratch, "simulator = null", "simulator.type = external", String.join("\n", keys));
  }

  /** Points of a low-discrepancy sequence, so that no two runs share one. */
  public static Map<String, Double> inputs(int run) {
    return Map.of("a", run * 0.7548776662 % 1, "b", run * 0.5698402910 % 1);
  }

  public static Map<String, Double> outputs(Map<String, Double> inputs) {
    return Map.of("y", Math.sin(4 * inputs.get("a")) + inputs.get("b"));
  }

  /** Made by sonde, and ended so many seconds into 1970 as its number says. */
  public static Run made(int number, Map<String, Double> inputs, boolean succeeded) {
    Run run = Run.launched(number, "imse", inputs, Instant.EPOCH, "here");
    Instant end = Instant.ofEpochSecond(number);
    return succeeded ? run.succeeded(outputs(inputs), end) : run.failed("exit status 3", "", end);
  }

  public static RunTable.Row row(int number) {
    return new RunTable.Row(
        "row " + number,
        Optional.of(number),
        inputs(number),
        outputs(inputs(number)),
        Map.of(),
        "");
  }

  public ProposedRun proposal(int run, String criterion, Optional<String> warning) {
    return new ProposedRun(inputs(run), plan.space().toUnit(inputs(run)), criterion, warning);
  }

  public RunRecorder recorder() {
    return new RunRecorder(plan, folder, journal, notice -> {});
  }

  public List<Run> storedRuns() {
    try (Journal reader = folder.readJournal()) {
      return reader.runs();
    }
  }

  @Override
  public void close() {
    journal.close();
    lease.close();
  }
}
