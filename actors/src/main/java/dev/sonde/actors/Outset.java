package dev.sonde.actors;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.emulation.Results;
import dev.sonde.store.Journal;
import dev.sonde.store.Requests;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.Shift;
import dev.sonde.store.StudyFolder;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a campaign starts from, as the study folder has it. */
record Outset(
    Ledger ledger,
    Vetting vetting,
    Results results,
    Optional<SavedSnapshot> snapshot,
    Optional<Answer> answer) {
  /** First rules anew on the runs' fields, since the study may have changed what they should be. */
  static Outset read(Plan plan, StudyFolder folder, Journal journal) {
    Vetting vetting = new Vetting(plan.layout().fields(), journal);
    List<Run> revised = vetting.review();
    if (!revised.isEmpty()) {
      folder.discardAnalysis();
      journal.atomically(() -> revised.forEach(journal::save));
    }
    List<Run> runs = journal.runs();
    Ledger ledger = new Ledger(plan, runs, Shift.total(journal.shifts()), Instant.now());
    if (new Requests(folder).isStopWanted()) {
      ledger.stop();
    }
    return new Outset(
        ledger,
        vetting,
        plan.layout().results(runs, journal),
        SavedSnapshot.read(folder, plan.snapshotKey()),
        plan.goal()
            .inquiry()
            .flatMap(inquiry -> SavedAnswer.read(folder, plan.answerKey(), inquiry.answerType())));
  }
}
