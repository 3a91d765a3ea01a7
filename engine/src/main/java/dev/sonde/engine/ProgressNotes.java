package dev.sonde.engine;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.GoalInference;
import java.util.Optional;
import java.util.function.Consumer;

/** Where long work outside a campaign says how far it has come, for a command to show. */
public final class ProgressNotes {
  private static volatile Consumer<String> listener = phrase -> {};

  private ProgressNotes() {}

  /** It may be called on any thread. */
  public static void sendTo(Consumer<String> other) {
    listener = other;
  }

  public static void note(String phrase) {
    listener.accept(phrase);
  }

  /** Finishes a goal's answer, with a note after each round. */
  public static Answer finishing(
      GoalInference inference,
      Snapshot snapshot,
      Optional<Answer> earlier,
      Seed seed,
      Parallel parallel) {
    note("a first answer");
    Answer answer =
        inference.finish(snapshot, earlier, seed, parallel, round -> note(round.progress()));
    note("");
    return answer;
  }
}
