package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.recording.FinalEntries;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.requests.RequestRecorder;
import dev.sonde.engine.resume.SimulatorWatch;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.StudyFolder;
import java.util.function.Consumer;

/** What a campaign starts from, as the study folder has it. */
public record RecoveredState(
    Ledger ledger,
    RunRecorder recorder,
    RequestRecorder requests,
    SimulatorWatch simulator,
    AnalysisStore.Saved analysis) {
  /** Marks the study as running. It reads every field, so no actor may call it. */
  public static RecoveredState read(
      CampaignPlan plan, StudyFolder folder, Journal journal, Consumer<String> notices) {
    // First, since it may change a run's status and void the saved analysis.
    RunRecorder recorder = new RunRecorder(plan, folder, journal, notices);
    Ledger ledger = Ledger.of(plan, journal);
    if (new ControlFiles(folder).isStopWanted()) {
      ledger.stop();
    }
    FinalEntries.reopen(journal);
    return new RecoveredState(
        ledger,
        recorder,
        new RequestRecorder(plan, folder, journal, recorder),
        new SimulatorWatch(journal, notices),
        recorder.store().load());
  }
}
