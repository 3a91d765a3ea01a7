package dev.sonde.actors;

import dev.sonde.store.Run;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Matches runs with free slots, here and on workers. Owned by one actor. */
final class SlotAllocator {
  private final CampaignContext workplace;
  private final Ledger ledger;

  /** Proposals that came while there was no slot for them. */
  private final Deque<CampaignSupervisor.Proposed> spare = new ArrayDeque<>();

  private int requested;
  private int leftInRound;

  SlotAllocator(CampaignContext workplace, Ledger ledger) {
    this.workplace = workplace;
    this.ledger = ledger;
  }

  /** All that there are now, busy or not. */
  int slots() {
    return workplace.plan().slots()
        + workplace.crew().slots().values().stream().mapToInt(slots -> slots).sum();
  }

  void receive(CampaignSupervisor.Proposed proposed) {
    requested--;
    spare.addLast(proposed);
  }

  boolean hasRoundLeft() {
    return leftInRound + requested + spare.size() > 0;
  }

  void beginRound(int size) {
    leftInRound = size;
  }

  /**
   * The next run to start, with its worker: one that lost its slot, or else a new one if those are
   * wanted.
   */
  Optional<Run> next(boolean fresh) {
    Optional<Run> queued = ledger.queued();
    if (queued.isEmpty() && (!fresh || spare.isEmpty())) {
      return Optional.empty();
    }
    return free().entrySet().stream()
        .filter(worker -> worker.getValue() > 0)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .map(
            worker ->
                queued
                    .map(run -> run.on(worker))
                    .orElseGet(() -> launch(spare.removeFirst(), worker)));
  }

  /** How many more proposals to ask for. They count as asked. */
  int request() {
    int free = free().values().stream().mapToInt(slots -> Math.max(0, slots)).sum();
    int count = Math.max(0, Math.min(free, ledger.runsLeft()) - requested - spare.size());
    if (workplace.plan().batch().isPresent()) {
      count = Math.min(count, leftInRound);
      leftInRound -= count;
    }
    requested += count;
    return count;
  }

  private Run launch(CampaignSupervisor.Proposed proposed, String worker) {
    return Run.launched(
        proposed.run(),
        proposed.criterion(),
        workplace.plan().layout().space().fromUnit(proposed.point()),
        Instant.now(),
        worker);
  }

  private Map<String, Integer> free() {
    Map<String, Integer> free = new TreeMap<>(workplace.crew().slots());
    free.replaceAll((worker, slots) -> slots - ledger.runningOn(worker));
    free.put(workplace.host(), workplace.plan().slots() - ledger.runningHere());
    return free;
  }
}
