package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.CostBudget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
    unused.addLast(plan.stochastic() ? withEarlierInputs(proposal) : proposal);
  }

  /** A repeat takes the earlier run's own inputs, since the way back from the unit cube rounds. */
  private ProposedRun withEarlierInputs(ProposedRun proposal) {
    Map<String, Double> earlier =
        ledger
            .points()
            .inputsAt(proposal.point())
            .or(
                () ->
                    unused.stream()
                        .filter(other -> Arrays.equals(other.point(), proposal.point()))
                        .findFirst()
                        .map(ProposedRun::inputs))
            .orElse(proposal.inputs());
    Map<String, Double> inputs = new LinkedHashMap<>(proposal.inputs()); // In the study's order.
    inputs.replaceAll(earlier::getOrDefault);
    return new ProposedRun(
        inputs, plan.space().toUnit(inputs), proposal.criterion(), proposal.warning());
  }

  public int size() {
    return unused.size();
  }

  /** Takes the oldest. */
  public ProposedRun take() {
    return unused.removeFirst();
  }

  /**
   * The oldest so many, which stay until they are taken; but in an external study, none that the
   * cost does not allow.
   */
  public List<ProposedRun> peek(int count) {
    return (plan.external() ? affordable() : List.copyOf(unused)).stream().limit(count).toList();
  }

  /**
   * Drops those that the cost does not allow. They were made ahead, or before a level's cost was
   * known.
   */
  public void dropUnaffordable() {
    if (plan.budget().cost().isPresent() && unused.retainAll(affordable())) {
      ledger.refuse();
    }
  }

  private List<ProposedRun> affordable() {
    Optional<CostBudget> left = ledger.costBudget();
    List<ProposedRun> kept = new ArrayList<>();
    for (ProposedRun proposal : unused) {
      if (left.map(own -> own.affords(own.fidelity().levelOf(proposal.point()))).orElse(true)) {
        kept.add(proposal);
        left = left.map(own -> own.after(new double[][] {proposal.point()}));
      }
    }
    return kept;
  }

  /**
   * Drops the proposals at these runs' points, for when those have been asked for, or told unasked.
   * In a stochastic study the others at those points are repeats, and stay.
   */
  public void dropAt(List<Run> runs) {
    if (plan.stochastic()) {
      runs.stream()
          .filter(Run::isAwaited)
          .forEach(
              asked ->
                  unused.stream()
                      .filter(proposal -> proposal.inputs().equals(asked.inputs()))
                      .findFirst()
                      .ifPresent(unused::remove));
      return;
    }
    double[][] points =
        runs.stream().map(run -> plan.space().toUnit(run.inputs())).toArray(double[][]::new);
    unused.removeIf(proposal -> !Points.isNew(proposal.point(), points));
  }

  /** What to ask of the queue, when so many runs are {@code needed} now. */
  public Demand demand(Snapshot snapshot, int results, int needed, int slots) {
    double[][] buffered = unused.stream().map(ProposedRun::point).toArray(double[][]::new);
    int wanted = Math.min(needed, ledger.points().unvisited());
    int usable =
        plan.stage().scheduled().isPresent() ? wanted : Math.max(wanted, ledger.runsLeft());
    int outages = ledger.counts().outages();
    return new Demand(
        new AcquisitionContext(
            plan.space(),
            snapshot,
            Points.join(ledger.points().pending(), buffered),
            ledger.points().abandoned(),
            plan.stochastic(),
            ledger.costBudget().map(left -> left.after(buffered))),
        new InitialDesign(
            ledger.initialDesignSize(), ledger.counts().budgeted() - outages + size(), outages),
        results,
        ledger.nextNumber() + size(),
        wanted - size(),
        usable - size(),
        received,
        new Pace(slots, ledger.typicalRun()));
  }
}
