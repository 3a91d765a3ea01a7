package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.model.analysis.Snapshot;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Drives a {@link ProposalQueue} on the caller's thread, for a study that is not running. */
public final class BlockingProposals implements ProposalQueue.Effects {
  private final Deque<Runnable> tasks = new ArrayDeque<>();
  private final ProposalBuffer issued;

  private BlockingProposals(ProposalBuffer issued) {
    this.issued = issued;
  }

  /**
   * Each allows for those before it, and for the runs that are out. The snapshot must be fitted.
   */
  public static List<ProposedRun> next(
      CampaignPlan plan, Ledger ledger, Snapshot snapshot, int count) {
    ProposalBuffer buffer = new ProposalBuffer(plan, ledger);
    BlockingProposals effects = new BlockingProposals(buffer);
    new ProposalQueue(plan, effects)
        .update(buffer.demand(snapshot, snapshot.results().size(), count, 0));
    while (!effects.tasks.isEmpty()) {
      effects.tasks.removeFirst().run();
    }
    return buffer.peek(buffer.size());
  }

  @Override
  public void issue(ProposedRun proposal) {
    issued.add(proposal);
  }

  @Override
  public <T> void compute(Supplier<T> work, Consumer<T> then) {
    tasks.addLast(() -> then.accept(work.get()));
  }

  /** No newer fit is on its way, so there is nothing to wait for. */
  @Override
  public void startTimer(Duration delay, Runnable then) {
    tasks.addLast(then);
  }

  /** Each proposal carries its own warning. */
  @Override
  public void notice(String text) {}
}
