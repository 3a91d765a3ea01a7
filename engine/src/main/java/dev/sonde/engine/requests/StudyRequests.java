package dev.sonde.engine.requests;

import dev.sonde.config.data.RunTable;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.RunText;
import dev.sonde.engine.design.Proposals;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.OfflineRefit;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Ask and tell: hands out runs to be made elsewhere, and takes their results. A sonde that runs the
 * study gives way meanwhile.
 */
public record StudyRequests(StudyFolder folder, Consumer<String> say) {
  /**
   * The runs are in the journal when this returns. They are fewer where the study needs no more.
   */
  public List<Run> ask(int count) {
    try (JournalLease guest = folder.knock();
        Journal journal = folder.writeJournal(guest)) {
      StoredStudy stored = StoredStudy.read(folder, journal);
      Study study = stored.study();
      if (count < 1 || count > Limits.RUNS - stored.runs().size()) {
        throw new BadInputException(
            "The count is %d; give 1 to %d, as a study is limited to %d runs."
                .formatted(count, Limits.RUNS - stored.runs().size(), Limits.RUNS));
      }
      Snapshot snapshot = OfflineRefit.of(stored, false);
      Optional<String> reached =
          study.goal().reached(snapshot).filter(reason -> study.isExternal());
      int allowed =
          reached.isPresent()
              ? 0
              : study.isExternal() && study.budget().runs() > 0
                  ? Math.max(0, Math.min(count, study.budget().runs() - stored.made()))
                  : count;
      if (allowed < count) {
        say.accept(
            reached
                .map(reason -> "No more runs are needed: " + reason + ".")
                .orElse(
                    "The budget of %d leaves %s; to go further, raise budget.runs and run the study again."
                        .formatted(study.budget().runs(), TextFormat.count(allowed, "run"))));
      }
      List<Run> asked = Proposals.next(CampaignPlans.of(study), stored.runs(), snapshot, allowed);
      journal.atomically(() -> asked.forEach(journal::save));
      settle(journal, snapshot);
      return asked;
    }
  }

  /** All of the rows are taken, or none. */
  public ToldResults tell(List<RunTable.Row> rows) {
    try (JournalLease guest = folder.knock();
        Journal journal = folder.writeJournal(guest)) {
      StoredStudy stored = StoredStudy.read(folder, journal);
      ToldResults telling = new ToldResults(stored, journal, rows);
      CampaignPlans.checkSize(stored.study(), telling.givenRuns());
      telling.save();
      say.accept(telling.text());
      if (!folder.isInUse()) {
        StoredStudy now = StoredStudy.read(folder, journal);
        settle(journal, OfflineRefit.of(now, now.isComplete()));
      }
      return telling;
    }
  }

  /** With no sonde to do so, says in the journal whether an external study is done. */
  public void settle(Journal journal, Snapshot snapshot) {
    StoredStudy stored = StoredStudy.read(folder, journal);
    if (stored.study().isExternal()) {
      Optional<String> ending =
          stored.isComplete()
              ? Optional.of("the budget of runs is spent")
              : stored
                  .study()
                  .goal()
                  .reached(snapshot)
                  .filter(reason -> RunText.count(stored.runs(), Run.Status.RUNNING) == 0);
      journal.atomically(
          () -> {
            journal.save(Journal.Fact.STATE, ending.isPresent() ? "done" : "running");
            journal.save(Journal.Fact.ENDING, ending.orElse(""));
          });
    }
  }
}
