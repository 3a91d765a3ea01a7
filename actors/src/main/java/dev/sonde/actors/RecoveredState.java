package dev.sonde.actors;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a campaign starts from, as the study folder has it. */
record RecoveredState(
    Ledger ledger,
    FieldValidator vetting,
    RunResults results,
    Optional<SavedSnapshot> snapshot,
    Optional<Answer> answer) {
  /** First rules anew on the runs' fields, since the study may have changed what they should be. */
  static RecoveredState read(CampaignPlan plan, StudyFolder folder, Journal journal) {
    FieldValidator vetting = new FieldValidator(plan.layout().fields(), journal);
    List<Run> revised = vetting.review();
    if (!revised.isEmpty()) {
      folder.discardAnalysis();
      journal.atomically(() -> revised.forEach(journal::save));
    }
    List<Run> runs = journal.runs();
    Ledger ledger = new Ledger(plan, runs, UptimePeriod.total(journal.shifts()), Instant.now());
    if (new ControlFiles(folder).isStopWanted()) {
      ledger.stop();
    }
    return new RecoveredState(
        ledger,
        vetting,
        plan.layout().results(runs, journal),
        SavedSnapshot.read(folder, plan.snapshotKey()),
        plan.goal()
            .inquiry()
            .flatMap(inquiry -> SavedAnswer.read(folder, plan.answerKey(), inquiry.answerType())));
  }
}
