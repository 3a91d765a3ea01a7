package dev.sonde.config.goal;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.goal.Goal;
import java.util.List;
import java.util.Optional;

/** Stands in for the default goal, which is in a module that this one cannot see. */
public final class PlainGoalReader implements GoalReader {
  private record PlainGoal(Criterion criterion) implements Goal {
    @Override
    public Optional<String> reached(Snapshot snapshot) {
      return Optional.empty();
    }
  }

  @Override
  public String type() {
    return "emulate";
  }

  @Override
  public boolean isDefault() {
    return true;
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return Optional.of(new Result(new PlainGoal(new CriterionReader(context).among(List.of()))));
  }
}
