package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.design.ProposalBuffer;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.recording.Recorded;
import dev.sonde.engine.requests.AskAllowance;
import dev.sonde.engine.requests.PendingRequest;
import dev.sonde.engine.requests.Reply;
import dev.sonde.engine.requests.RequestRecorder;
import dev.sonde.engine.requests.StudyRequest;
import dev.sonde.model.analysis.Snapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The requests that wait in a running campaign. One is journalled at a time. A tell or a raised
 * budget goes at once; an ask waits for a fit of the results that came before it, and then for its
 * proposals.
 */
final class LiveRequests {
  /** What the campaign does once a request has been journalled, or has failed. */
  interface Listener {
    void onRequestDone(Optional<Recorded> recorded);
  }

  /** {@code results} is how many the analysis had been given when it came. */
  private record WaitingAsk(PendingRequest pending, int count, int results) {}

  private final CampaignPlan plan;
  private final Ledger ledger;
  private final RequestRecorder recorder;
  private final ProposalBuffer proposals;
  private final CampaignEffects effects;
  private final Listener listener;
  private final Deque<PendingRequest> arrived = new ArrayDeque<>();
  private final Deque<WaitingAsk> asks = new ArrayDeque<>();
  private boolean writing;
  private int proposalsNeeded;
  private int proposalsSinceAsk;

  LiveRequests(
      CampaignPlan plan,
      RecoveredState state,
      ProposalBuffer proposals,
      CampaignEffects effects,
      Listener listener) {
    this.plan = plan;
    this.proposals = proposals;
    this.effects = effects;
    this.listener = listener;
    ledger = state.ledger();
    recorder = state.requests();
  }

  void add(PendingRequest pending) {
    arrived.addLast(pending);
  }

  /** While it is, the next run's number is not known, so nothing may start. */
  boolean isWriting() {
    return writing;
  }

  boolean isEmpty() {
    return arrived.isEmpty() && asks.isEmpty();
  }

  /** How many proposals the first ask is waiting for. */
  int proposalsNeeded() {
    return proposalsNeeded;
  }

  void onProposed() {
    proposalsSinceAsk += proposalsNeeded > 0 ? 1 : 0;
  }

  /**
   * Every other proposal is kept for the ask, so that neither it nor the slots can starve the
   * other.
   */
  int proposalsReserved() {
    return Math.min(proposalsNeeded, proposalsSinceAsk / 2);
  }

  /** Takes the requests in, up to the first that needs the journal, whose write it starts. */
  void admit(int results) {
    while (!writing && !arrived.isEmpty()) {
      PendingRequest pending = arrived.removeFirst();
      if (pending.request() instanceof StudyRequest.Ask ask) {
        asks.addLast(new WaitingAsk(pending, ask.count(), results));
      } else if (pending.request() instanceof StudyRequest.Tell tell) {
        int budget = ledger.budget();
        write(() -> recorder.tell(pending, tell, budget));
      } else if (pending.request() instanceof StudyRequest.RaiseBudget raise) {
        writing = true;
        effects.inJournalOrder(() -> recorder.raise(pending, raise), this::onRaised);
      }
    }
  }

  /** Starts the write for the first ask, if all is ready for it. */
  void serveAsk(Snapshot snapshot) {
    proposalsNeeded = 0;
    if (asks.isEmpty()) {
      return;
    }
    WaitingAsk ask = asks.getFirst();
    Optional<Reply> refusal = AskAllowance.refusal(ask.count, plan, ledger);
    if (refusal.isPresent()) {
      answerAsk(
          () -> {
            ask.pending.replyTo().accept(refusal.get());
            return Optional.empty();
          });
    } else if (snapshot.fittedOn() >= ask.results) {
      AskAllowance allowance = AskAllowance.of(ask.count, plan, ledger, snapshot);
      proposalsNeeded = allowance.count();
      if (proposals.size() >= proposalsNeeded) {
        List<ProposedRun> chosen = proposals.peek(proposalsNeeded);
        int firstNumber = ledger.nextNumber();
        if (plan.external()) {
          proposals.dropUnaffordable();
        }
        answerAsk(
            () -> recorder.ask(ask.pending, chosen, firstNumber, allowance.notes(chosen.size())));
      }
    }
  }

  private void answerAsk(Supplier<Optional<Recorded>> work) {
    asks.removeFirst();
    proposalsNeeded = 0;
    proposalsSinceAsk = 0;
    write(work);
  }

  private void write(Supplier<Optional<Recorded>> work) {
    writing = true;
    effects.inJournalOrder(
        work,
        recorded -> {
          writing = false;
          recorded.ifPresent(write -> proposals.dropAt(write.runs()));
          listener.onRequestDone(recorded);
        });
  }

  private void onRaised(Optional<Integer> budget) {
    writing = false;
    budget.ifPresent(
        runs -> {
          ledger.raiseBudget(runs);
          effects.notice("The budget is raised to %d.".formatted(runs));
        });
    listener.onRequestDone(Optional.empty());
  }
}
