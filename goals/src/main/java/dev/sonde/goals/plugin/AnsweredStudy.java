package dev.sonde.goals.plugin;

import dev.sonde.config.study.Study;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import dev.sonde.store.Run;
import java.util.List;
import java.util.function.Supplier;

/**
 * A study with its runs and its goal's answer: what summaries, exports and charts are made of.
 *
 * @param emulators may take a fit to give, so only exports ask for them
 */
public record AnsweredStudy(
    Study study, List<Run> runs, Answer answer, Supplier<Snapshot> emulators) {
  public <G extends Goal> G goal(Class<G> type) {
    return type.cast(study.goal());
  }

  public <A extends Answer> A answer(Class<A> type) {
    return type.cast(answer);
  }

  /** For what is drawn at random from the answer, so that it is the same each time. */
  public Seed seed() {
    return new Seed(study.seed());
  }
}
