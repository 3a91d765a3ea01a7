package dev.sonde.config.goal;

import dev.sonde.config.study.Measurements;
import dev.sonde.model.goal.Goal;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Reads the {@code goal} block for one value of {@code goal.type}. Implementations are services,
 * which {@link GoalRegistry} finds, so this module knows no particular goal.
 */
public interface GoalReader {
  /**
   * A goal block, validated.
   *
   * @param measurements what the goal read from files; the journal keeps them
   */
  record Result(Goal goal, Measurements measurements) {
    public Result(Goal goal) {
      this(goal, Measurements.NONE);
    }
  }

  /** The value of {@code goal.type}, in lower case. */
  String type();

  /** Other values of {@code goal.type} that mean the same. Messages do not list them. */
  default List<String> otherSpellings() {
    return List.of();
  }

  /** Whether this is the goal of a study that has no {@code goal.type}. Only one goal is. */
  default boolean isDefault() {
    return false;
  }

  /**
   * Reads the goal's keys; any key that is not asked for is then reported as unknown. Empty only
   * after an error has been noted on a key.
   */
  Optional<Result> read(GoalContext context);

  /**
   * The goal's keys whose text has no bearing on the answer from given runs: those that say where
   * to run or when to stop, and those whose content is in the measurements. A change to any other
   * key discards the saved answer.
   */
  default Set<String> designKeys() {
    return Set.of();
  }

  /** Whether to skip {@link #read} while inputs or outputs have errors, which it would echo. */
  default boolean needsValidVariables() {
    return true;
  }
}
