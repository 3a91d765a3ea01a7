package dev.sonde.engine.requests;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.StudyFolder;
import java.util.Arrays;
import java.util.Optional;

/**
 * Runs that were added to the budget while the study ran. They hold until the study file's own
 * budget is changed.
 */
public final class BudgetRaise {
  private BudgetRaise() {}

  /** A sonde that runs the study gives way, and goes on with the new budget, which this returns. */
  public static int by(StudyFolder folder, int runs) {
    try (JournalLease guest = folder.knock();
        Journal journal = folder.writeJournal(guest)) {
      StoredStudy stored = StoredStudy.read(folder, journal);
      int before = stored.study().budget().runs();
      int room = Limits.RUNS - before - (stored.runs().size() - stored.made());
      if (runs < 1 || runs > room) {
        throw new BadInputException(
            "add is %d; give 1 to %d, as a study is limited to %d runs."
                .formatted(runs, room, Limits.RUNS));
      }
      Study raised = StudyFile.withBudget(stored.study(), before + runs);
      CampaignPlans.checkSize(raised, stored.runs().size() - stored.made());
      int written =
          read(journal).filter(raise -> raise[1] == before).map(raise -> raise[0]).orElse(before);
      journal.atomically(
          () -> {
            journal.save(Journal.Fact.STUDY, raised.text().json());
            journal.save(Journal.Fact.RAISE, written + " " + (before + runs));
          });
      return before + runs;
    }
  }

  /**
   * The budget that stands in for that of the study file, if one does. Otherwise any is forgotten.
   */
  public static Optional<Integer> standing(Study written, Journal journal) {
    Optional<Integer> raised =
        read(journal).filter(raise -> raise[0] == written.budget().runs()).map(raise -> raise[1]);
    if (raised.isEmpty() && read(journal).isPresent()) {
      journal.save(Journal.Fact.RAISE, "");
    }
    return raised;
  }

  private static Optional<int[]> read(Journal journal) {
    return journal
        .fact(Journal.Fact.RAISE)
        .filter(text -> !text.isEmpty())
        .map(text -> Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray());
  }
}
