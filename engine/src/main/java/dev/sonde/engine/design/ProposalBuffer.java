package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The proposals that have arrived from the {@link ProposalQueue} and are not yet runs. For one
 * thread.
 */
public final class ProposalBuffer {
  private final CampaignPlan plan;
  private final Ledger ledger;
  private final Deque<ProposedRun> unused = new ArrayDeque<>();
  private long received;

  public ProposalBuffer(CampaignPlan plan, Ledger ledger) {
    this.plan = plan;
    this.ledger = ledger;
  }

  public void add(ProposedRun proposal) {
    received++;
    unused.addLast(proposal);
  }

  public int size() {
    return unused.size();
  }

  /** Takes the oldest. */
  public ProposedRun take() {
    return unused.removeFirst();
  }

  /** The oldest so many, which stay until they are taken. */
  public List<ProposedRun> peek(int count) {
    return unused.stream().limit(count).toList();
  }

  /**
   * Drops the proposals at these runs' points, for when those have been asked for, or told unasked.
   */
  public void dropAt(List<Run> runs) {
    double[][] points =
        runs.stream().map(run -> plan.space().toUnit(run.inputs())).toArray(double[][]::new);
    unused.removeIf(proposal -> !Points.isNew(plan.space().toUnit(proposal.inputs()), points));
  }

  /** What to ask of the queue, when so many runs are {@code needed} now. */
  public Demand demand(Snapshot snapshot, int results, int needed, int slots) {
    double[][] buffered =
        unused.stream()
            .map(proposal -> plan.space().toUnit(proposal.inputs()))
            .toArray(double[][]::new);
    int wanted = Math.min(needed, ledger.points().unvisited());
    int usable =
        plan.stage().scheduled().isPresent() ? wanted : Math.max(wanted, ledger.runsLeft());
    int outages = ledger.counts().outages();
    return new Demand(
        new AcquisitionContext(
            plan.space(),
            snapshot,
            Points.join(ledger.points().pending(), buffered),
            ledger.points().abandoned()),
        new InitialDesign(
            ledger.initialDesignSize(), ledger.counts().budgeted() - outages + size(), outages),
        results,
        ledger.nextNumber() + size(),
        wanted - size(),
        usable - size(),
        received,
        ledger.typicalRun(),
        slots);
  }
}
