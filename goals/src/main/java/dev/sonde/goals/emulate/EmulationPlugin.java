package dev.sonde.goals.emulate;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.study.Study;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.emulator.RunResults.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Emulation: what would the simulator give at any input? The emulators are the answer. */
public final class EmulationPlugin implements GoalPlugin {
  private static final int MOST_NAMES = 6;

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
    return Optional.of(new EmulationReader(context).read());
  }

  @Override
  public boolean needsValidVariables() {
    return false;
  }

  @Override
  public List<String> nextSteps(Study study, Optional<Answer> answer, FolderCommands commands) {
    if (!study.fields().isEmpty()) {
      String field = study.fieldNames().get(0);
      return List.of(
          commands.spell("predict", "points.csv", "--field", field),
          commands.spell("export", "maps", "--field", field) + "   # or sobol, modes, runs");
    }
    List<String> names =
        Arrays.stream(study.space().varied()).mapToObj(study.space().names()::get).toList();
    String columns =
        names.size() > MOST_NAMES
            ? "a column per input"
            : "the columns " + String.join(", ", names);
    return List.of(
        commands.spell("predict", "points.csv") + "   # a table with " + columns,
        commands.spell("export", "runs"));
  }

  @Override
  public String stricterTarget() {
    return "a higher goal.target-q2";
  }
}
