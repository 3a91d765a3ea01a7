package dev.sonde.goals.stage;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.goal.Goal;
import java.util.List;
import java.util.Optional;

/**
 * What one campaign of a study does.
 *
 * @param reservedRuns how many runs of the budget it leaves for later stages
 * @param scheduled if present, it makes these runs and no others
 */
public record Stage(Goal goal, int reservedRuns, Optional<ScheduledRuns> scheduled) {
  /**
   * Runs at given points. They get rising numbers, in this order.
   *
   * @param criterion their label in the journal
   * @param points in the unit cube
   */
  public record ScheduledRuns(String criterion, List<double[]> points) {}

  /** It keeps only the emulators up to date, and has no target. */
  private record NoQuestion() implements Goal {
    @Override
    public Criterion criterion() {
      return new SpaceFilling();
    }

    @Override
    public Optional<String> reached(Snapshot snapshot) {
      return Optional.empty();
    }
  }

  /** Pursues the goal with all that is left of the budget. */
  public static Stage of(Goal goal) {
    return reserving(goal, 0);
  }

  public static Stage reserving(Goal goal, int runs) {
    return new Stage(goal, runs, Optional.empty());
  }

  /** Makes the runs, as far as the budget allows, and leaves the goal's answer as it is. */
  public static Stage scheduled(String criterion, List<double[]> points) {
    return new Stage(new NoQuestion(), 0, Optional.of(new ScheduledRuns(criterion, points)));
  }
}
