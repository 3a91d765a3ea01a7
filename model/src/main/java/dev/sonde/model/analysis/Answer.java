package dev.sonde.model.analysis;

/** What a goal has made of a snapshot, as plain data. */
public interface Answer {
  /** The {@link Snapshot#fittedOn} of that snapshot. */
  int fittedOn();

  /** False while more work on the same snapshot would improve it. */
  boolean finished();

  /** How far that work has come, as a phrase for the user. */
  String progress();
}
