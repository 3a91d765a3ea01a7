package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.design.ProposalBuffer;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.store.Run;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Matches runs with free slots, here and on workers, and counts off the rounds of a lock-step
 * study.
 */
final class SlotAllocator {
  private final CampaignPlan plan;
  private final Ledger ledger;
  private final ProposalBuffer proposals;
  private final String host;
  private final Supplier<Map<String, Integer>> workerSlots;

  /** Runs whose cancellation is being journalled. */
  private final Set<Integer> withdrawn = new HashSet<>();

  private int leftInRound;

  SlotAllocator(
      CampaignPlan plan,
      Ledger ledger,
      ProposalBuffer proposals,
      String host,
      Supplier<Map<String, Integer>> workerSlots) {
    this.plan = plan;
    this.ledger = ledger;
    this.proposals = proposals;
    this.host = host;
    this.workerSlots = workerSlots;
  }

  /** All that there are now, busy or not. */
  int slots() {
    return plan.slots() + workerSlots.get().values().stream().mapToInt(slots -> slots).sum();
  }

  boolean hasRoundLeft() {
    return leftInRound > 0;
  }

  void setRound(int runs) {
    leftInRound = runs;
  }

  /** The run gets no slot from now on. */
  void withdraw(int run) {
    withdrawn.add(run);
  }

  /**
   * The next run to start, with its worker: one that waits for another attempt, or else a new one.
   *
   * @param fresh whether new runs are wanted
   * @param reserved how many of the proposals are kept for an ask
   */
  Optional<Run> next(boolean fresh, int reserved) {
    Optional<Run> queued =
        ledger.counts().queued().stream()
            .filter(run -> !withdrawn.contains(run))
            .findFirst()
            .flatMap(ledger::find);
    if (fresh && plan.stage().scheduled().isEmpty() && reserved == 0 && !plan.external()) {
      proposals.dropUnaffordable();
    }
    boolean available = plan.stage().scheduled().isPresent() || proposals.size() > reserved;
    if (queued.isEmpty() && !(fresh && available && startable() > 0)) {
      return Optional.empty();
    }
    return free().entrySet().stream()
        .filter(worker -> worker.getValue() > 0)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .map(worker -> queued.map(run -> run.on(worker)).orElseGet(() -> launch(worker)));
  }

  /** How many proposals the free slots are waiting for. */
  int proposalsNeeded() {
    return plan.stage().scheduled().isPresent()
        ? 0
        : Math.min(
            startable(), free().values().stream().mapToInt(slots -> Math.max(0, slots)).sum());
  }

  private int startable() {
    return plan.batch().isPresent() ? Math.min(leftInRound, ledger.runsLeft()) : ledger.runsLeft();
  }

  private Run launch(String worker) {
    leftInRound = Math.max(0, leftInRound - 1);
    ProposedRun next =
        plan.stage()
            .scheduled()
            .map(
                runs ->
                    ProposedRun.near(
                        ledger.takeScheduled(), plan.space(), runs.criterion(), Optional.empty()))
            .orElseGet(proposals::take);
    return Run.launched(
        ledger.nextNumber(), next.criterion(), next.inputs(), Instant.now(), worker);
  }

  private Map<String, Integer> free() {
    Map<String, Integer> free = new TreeMap<>(workerSlots.get());
    free.replaceAll((worker, slots) -> slots - ledger.counts().runningOn(worker));
    free.put(host, plan.slots() - ledger.counts().runningHere());
    return free;
  }
}
