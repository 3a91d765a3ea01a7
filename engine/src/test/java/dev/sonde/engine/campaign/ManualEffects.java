package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.design.Demand;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Notes what a scheduler asks for, and holds its journal's work back until the test lets it
 * through.
 */
final class ManualEffects implements CampaignEffects {
  final List<Run> started = new ArrayList<>();
  final List<Integer> cancelled = new ArrayList<>();
  final List<CampaignEvent> events = new ArrayList<>();
  private final Deque<Runnable> journalWork = new ArrayDeque<>();
  Demand demand;
  RunResults analysed;
  int restarts;

  void flushJournal() {
    while (!journalWork.isEmpty()) {
      journalWork.removeFirst().run();
    }
  }

  @Override
  public <T> void inJournalOrder(Supplier<T> work, Consumer<T> then) {
    journalWork.addLast(() -> then.accept(work.get()));
  }

  @Override
  public void startAttempt(Run run, boolean onlyToCancel) {
    started.add(run);
  }

  @Override
  public void cancelAttempt(int run, boolean stopping) {
    cancelled.add(run);
  }

  @Override
  public void demand(Demand next) {
    demand = next;
  }

  @Override
  public void analyse(RunResults results) {
    analysed = results;
  }

  @Override
  public void restartAnalysis(AnalysisStore store) {
    restarts++;
  }

  @Override
  public void conclude() {}

  @Override
  public Map<String, Integer> workerSlots() {
    return Map.of();
  }

  @Override
  public void emit(CampaignEvent event) {
    events.add(event);
  }
}
