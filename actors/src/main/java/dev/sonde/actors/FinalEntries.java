package dev.sonde.actors;

import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.CampaignEvent.Verdict;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.UptimePeriod;
import java.time.Instant;
import java.util.List;

/**
 * The last entries of a campaign in the journal.
 *
 * @param changed the failures that are laid to the simulator, or the runs with no slot that a stop
 *     cancels
 */
record FinalEntries(Ended ending, List<Run> changed, UptimePeriod shift) {
  static FinalEntries of(Ended ending, Ledger ledger) {
    return new FinalEntries(
        ending,
        switch (ending.verdict()) {
          case OUTAGE -> ledger.outage();
          case STOPPED ->
              ledger.runs().stream()
                  .filter(run -> run.isAwaited() || run.isQueued())
                  .map(run -> run.cancelled(true, Instant.now()))
                  .toList();
          default -> List.of();
        },
        ledger.shift(Instant.now()));
  }

  /** Returns the ending, which becomes a fault if a good one cannot be written. */
  Ended into(Journal journal) {
    String state =
        switch (ending.verdict()) {
          case DONE, STOPPED -> "done";
          case REVISED, KNOCKED -> "running";
          case OUTAGE, FAULT -> "failed";
        };
    try {
      journal.atomically(
          () -> {
            changed.forEach(journal::save);
            journal.save(shift);
            journal.save(Journal.Fact.STATE, state);
            journal.save(Journal.Fact.ENDING, ending.reason());
          });
      return ending;
    } catch (RuntimeException e) {
      return state.equals("failed")
          ? ending
          : new Ended(Verdict.FAULT, String.valueOf(e.getMessage()));
    }
  }
}
