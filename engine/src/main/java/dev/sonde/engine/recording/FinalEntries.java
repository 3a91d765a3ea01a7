package dev.sonde.engine.recording;

import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * The last entries of a campaign in the journal.
 *
 * @param changed the failures that an outage explains, or the runs with no slot that a stop cancels
 */
public record FinalEntries(Ended ending, List<Run> changed) {
  public static FinalEntries of(Ended ending, Ledger ledger) {
    return new FinalEntries(
        ending,
        switch (ending.verdict()) {
          case OUTAGE -> ledger.outage();
          case STOPPED ->
              ledger.runs().stream()
                  .filter(run -> run.isAwaited() || run.isQueued())
                  .map(run -> run.cancelled(true, Instant.now()))
                  .toList();
          case DONE, FAULT -> List.of();
        });
  }

  /** Marks the study as not having ended. */
  public static void reopen(Journal journal) {
    journal.atomically(
        () -> {
          journal.save(Journal.Fact.STATE, "running");
          journal.save(Journal.Fact.ENDING, "");
        });
  }

  /** Never throws. Returns the ending, which becomes a fault if the journal cannot take it. */
  public Ended writeAtClose(Journal journal, UptimePeriod uptime) {
    try {
      journal.save(uptime);
      write(journal);
      return ending;
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(FinalEntries.class).error("The ending was not journalled", e);
      return ending.isFailure() ? ending : Ended.byFault(e);
    }
  }

  public void write(Journal journal) {
    journal.atomically(
        () -> {
          changed.forEach(journal::save);
          journal.save(Journal.Fact.STATE, ending.isFailure() ? "failed" : "done");
          journal.save(Journal.Fact.ENDING, ending.reason());
        });
  }
}
