package dev.sonde.goals.stage;

import dev.sonde.model.goal.Goal;

/** A goal that can take more than one campaign. Any other is run as {@link Stage#of}. */
public interface StagedGoal extends Goal {
  /**
   * Runs at least one stage. It is called again after every restart, so it must tell from the study
   * how far it has come.
   */
  void runStages(StageContext study) throws InterruptedException;
}
