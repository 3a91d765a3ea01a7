package dev.sonde.goals.stage;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.AnswerStore;
import dev.sonde.store.Run;
import java.util.List;

/** A study between two campaigns, as a {@link StagedGoal} sees it. */
public interface StageContext {
  /**
   * Blocks until the campaign ends. False if it was stopped or failed; no stage may follow then.
   */
  boolean run(Stage stage) throws InterruptedException;

  /** The present {@code budget.runs}, which a user can raise during a stage. */
  int budget();

  /** Whether its runs are made elsewhere, by ask and tell. */
  boolean isExternal();

  /** In the order of their numbers. */
  List<Run> runs();

  AnswerStore answers();

  Seed answerSeed();

  RunResults results();

  /** Fitted to all of the results. */
  Snapshot emulators();

  Parallel parallel();

  /** Tells the user. */
  void notice(String text);
}
