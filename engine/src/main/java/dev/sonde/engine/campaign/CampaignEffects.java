package dev.sonde.engine.campaign;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.design.Demand;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.Run;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a {@link CampaignScheduler} has its owner do. None of it may block. */
public interface CampaignEffects {
  /**
   * Does the work on the journal's thread, after all that was handed over before, and then calls
   * {@code then} on the owner's thread. A failure goes to {@link CampaignScheduler#onFault}
   * instead.
   */
  <T> void inJournalOrder(Supplier<T> work, Consumer<T> then);

  /**
   * Starts or adopts the run's latest attempt. If {@code cancelled}, it is only ended or collected.
   */
  void startAttempt(Run run, boolean cancelled);

  /** {@code stopping} says whether the whole study is. */
  void cancelAttempt(int run, boolean stopping);

  /** Passes it to the proposal queue. */
  void demand(Demand demand);

  /** Passes all the results to the analysis. */
  void analyse(RunResults results);

  /** Drops the analysis, and starts one afresh that saves to this store. */
  void restartAnalysis(AnalysisStore store);

  /** Has the analysis finish the goal's answer. */
  void conclude();

  /** By name, the slots of the workers that take runs now. */
  Map<String, Integer> workerSlots();

  void emit(CampaignEvent event);

  default void notice(String text) {
    emit(new CampaignEvent.Notice(text));
  }
}
