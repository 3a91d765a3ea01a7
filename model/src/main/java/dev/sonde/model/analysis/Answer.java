package dev.sonde.model.analysis;

import java.util.List;

/** What a goal has made of a snapshot, as plain data. */
public interface Answer {
  /** The {@link Snapshot#fittedOn} of that snapshot. */
  int fittedOn();

  /** False while more work on the same snapshot would improve it. */
  boolean finished();

  /** How far that work has come, as a phrase for the user. */
  String progress();

  /** How its estimate has moved with the runs. That cannot be drawn again, so it is journalled. */
  default List<EstimateStep> steps() {
    return List.of();
  }

  /** With these in place of its own {@link #steps}. */
  default Answer withSteps(List<EstimateStep> steps) {
    return this;
  }
}
