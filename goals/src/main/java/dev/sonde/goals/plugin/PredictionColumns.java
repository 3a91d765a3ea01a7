package dev.sonde.goals.plugin;

import dev.sonde.config.study.Study;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import java.util.List;
import java.util.function.Function;

/** The columns that a goal adds to {@code predict}, after those of the outputs. */
public interface PredictionColumns {
  List<String> names();

  /** A clause for the help, which names the goal and the columns. */
  String help();

  /**
   * The function from points in the unit cube to a row of these columns for each. Several threads
   * call it at once.
   */
  Function<double[][], List<List<Number>>> predictor(Study study, Snapshot snapshot, Answer answer);
}
