package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.recording.Recorded;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Passes a campaign's results to the analysis, and keeps the latest snapshot of them. While the
 * analysis is broken, a snapshot with no emulators stands in, so the slots go on with space-filling
 * points.
 */
final class AnalysisTracker {
  /** With the runs over, the analysis is given up after this many failures in a row. */
  private static final int LAST_TRIES = 3;

  private final CampaignPlan plan;
  private final Ledger ledger;
  private final CampaignEffects effects;

  /** Those in the journal. */
  private RunResults recorded;

  /** Those that the analysis has been given; in lock-step, a round's results wait for its end. */
  private RunResults published;

  /** Empty until the analysis has reported on this line of results. */
  private Optional<Snapshot> snapshot = Optional.empty();

  /** A snapshot of an earlier revision is out of date. */
  private long oldestRevision;

  private Optional<Throwable> fault = Optional.empty();
  private int failures;

  AnalysisTracker(CampaignPlan plan, Ledger ledger, RunResults results, CampaignEffects effects) {
    this.plan = plan;
    this.ledger = ledger;
    this.effects = effects;
    recorded = results;
    published = results;
  }

  Optional<Snapshot> snapshot() {
    return snapshot;
  }

  RunResults published() {
    return published;
  }

  /** Whether the snapshot's fits have seen every result that was published. */
  boolean isUpToDate() {
    return snapshot
        .filter(latest -> latest.results().revision() == published.revision() && latest.isFitted())
        .isPresent();
  }

  /** Whether the goal's answer needs no more work. */
  boolean isAnswered() {
    return fault.isEmpty() && snapshot.filter(plan.goal()::isAnswered).isPresent();
  }

  /** The fault of an analysis that is not worth another try. */
  Optional<Throwable> lastingFault() {
    return fault.filter(cause -> failures >= LAST_TRIES);
  }

  void onRecorded(Recorded write) {
    recorded = write.results();
    write
        .freshStore()
        .ifPresent(
            store -> {
              published = recorded;
              oldestRevision = published.revision();
              snapshot = Optional.empty();
              fault = Optional.empty();
              effects.restartAnalysis(store);
            });
  }

  /**
   * New results go in the order of their runs, so that a round's order of arrival changes nothing.
   */
  void publish() {
    if (published.revision() < recorded.revision()) {
      published =
          published.with(
              recorded.all().subList(published.size(), recorded.size()).stream()
                  .sorted(Comparator.comparingInt(RunResults.Result::run))
                  .toList());
      effects.analyse(published);
      fault.ifPresent(cause -> standIn());
    }
  }

  void onAnalysed(Snapshot next) {
    // After a fault, only an analysis that has come through its fits shows that it is over.
    boolean unproven = fault.isPresent() && next.fittedOn() == 0 && published.size() > 0;
    if (unproven || next.results().revision() < oldestRevision) {
      return;
    }
    fault.ifPresent(cause -> effects.notice("The analysis works again."));
    fault = Optional.empty();
    if (plan.goal().isAnswered(next)) {
      failures = 0;
    }
    take(next);
  }

  void onFailed(Throwable cause) {
    if (fault.isEmpty()) {
      effects.notice(
          "The analysis failed (%s). It starts again after a pause; meanwhile the slots go on with space-filling points."
              .formatted(cause));
    }
    fault = Optional.of(cause);
    failures++;
    standIn();
  }

  private void standIn() {
    oldestRevision = published.revision();
    take(new Snapshot(published, List.of(), Optional.empty(), published.size()));
  }

  private void take(Snapshot next) {
    snapshot = Optional.of(next);
    ledger.points().analysed(next.results());
  }
}
