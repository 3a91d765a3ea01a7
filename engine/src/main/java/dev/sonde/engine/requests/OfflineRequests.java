package dev.sonde.engine.requests;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.design.BlockingProposals;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.recording.FinalEntries;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.OfflineRefit;
import dev.sonde.engine.study.RunFolderRecovery;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/**
 * Answers requests to a study that is not running, with the ledger, the analysis and the proposal
 * queue that a campaign would use. For the holder of the journal's lease.
 */
public final class OfflineRequests {
  private final CampaignPlan plan;
  private final Journal journal;
  private final RunRecorder recorder;
  private final RequestRecorder requests;
  private final Ledger ledger;

  public OfflineRequests(StudyFolder folder, Journal journal, Consumer<String> notices) {
    this.journal = journal;
    plan = CampaignPlans.of(StoredStudy.read(folder, journal).study());
    // Or their numbers would be given out again. The next campaign collects their results.
    List<Run> found =
        new RunFolderRecovery(folder, plan.space().names()).find(journal.runs()).runs();
    if (!found.isEmpty()) {
      journal.atomically(() -> found.forEach(journal::save));
      notices.accept(folder.recoveryNotice(found.stream().map(Run::number).toList()));
    }
    recorder = new RunRecorder(plan, folder, journal, notices);
    requests = new RequestRecorder(plan, folder, journal, recorder);
    ledger = Ledger.of(plan, journal);
  }

  /** A tell has its reply before the emulators are fitted again. */
  void handle(PendingRequest pending) {
    if (pending.request() instanceof StudyRequest.Ask ask) {
      AskAllowance.refusal(ask.count(), plan, ledger)
          .ifPresentOrElse(pending.replyTo(), () -> ask(pending, ask.count()));
    } else if (pending.request() instanceof StudyRequest.Tell tell) {
      requests
          .tell(pending, tell, ledger.budget())
          .ifPresent(
              recorded -> {
                recorded.runs().forEach(ledger::enter);
                refit(ledger.isComplete());
              });
    } else if (pending.request() instanceof StudyRequest.RaiseBudget raise) {
      requests.raise(pending, raise).ifPresent(ledger::raiseBudget);
    }
  }

  /**
   * Brings the saved analysis up to the runs. The answer gets one round, unless it is to be {@code
   * finished}.
   */
  public void refit(boolean finished) {
    saveState(OfflineRefit.of(plan, recorder.results(), recorder.store(), finished));
  }

  private void ask(PendingRequest pending, int wanted) {
    Snapshot snapshot = OfflineRefit.of(plan, recorder.results(), recorder.store(), false);
    ledger.points().analysed(snapshot.results());
    AskAllowance allowance = AskAllowance.of(wanted, plan, ledger, snapshot);
    List<ProposedRun> proposals = BlockingProposals.next(plan, ledger, snapshot, allowance.count());
    requests
        .ask(pending, proposals, ledger.nextNumber(), allowance.notes(proposals.size()))
        .ifPresent(recorded -> recorded.runs().forEach(ledger::enter));
    saveState(snapshot);
  }

  /** An external study may never see a campaign, so it is marked as done, or not, here. */
  private void saveState(Snapshot snapshot) {
    if (plan.external()) {
      ledger
          .ending(snapshot, Instant.now())
          .ifPresentOrElse(
              ending -> FinalEntries.of(ending, ledger).write(journal),
              () -> FinalEntries.reopen(journal));
    }
  }
}
