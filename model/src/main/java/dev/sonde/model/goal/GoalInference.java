package dev.sonde.model.goal;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.Optional;
import java.util.function.Consumer;

/** The work that leads from the emulators to a goal's answer. */
public interface GoalInference {
  /** For reading a saved answer. */
  Class<? extends Answer> answerType();

  /**
   * The chain settles after a round of work. Carried to the same snapshot, it does another, until
   * its answer is finished.
   *
   * @param earlier an answer to the same question from before a restart, to go on from
   */
  IncrementalTask<Snapshot, Answer> start(Snapshot snapshot, Optional<Answer> earlier, Seed seed);

  /** Whether a saved answer can stand, if no result has come since. */
  boolean stands(Answer saved);

  /** Round after round. */
  default Answer finish(Snapshot snapshot, Optional<Answer> earlier, Seed seed, Parallel parallel) {
    return finish(snapshot, earlier, seed, parallel, round -> {});
  }

  /** The same, and hands on each answer that is not yet finished. */
  default Answer finish(
      Snapshot snapshot,
      Optional<Answer> earlier,
      Seed seed,
      Parallel parallel,
      Consumer<Answer> unfinished) {
    IncrementalTask<Snapshot, Answer> chain = start(snapshot, earlier, seed);
    while (true) {
      chain = chain.settle(parallel);
      Answer answer = chain.result(parallel);
      if (answer.finished()) {
        return answer;
      }
      unfinished.accept(answer);
      chain = chain.carriedTo(snapshot);
    }
  }
}
