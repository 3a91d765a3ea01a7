package dev.sonde.app.export;

import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugin;
import dev.sonde.goals.plugin.GoalPlugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The tables of all goals, for the help, the completion and the errors of {@code export}. */
public final class GoalExports {
  private GoalExports() {}

  /** Each name once, though several goals may have a table of that name. */
  public static List<String> names() {
    return GoalPlugins.all().stream()
        .flatMap(goal -> goal.exports().stream())
        .map(GoalExport::name)
        .distinct()
        .toList();
  }

  public static Optional<GoalExport> find(GoalPlugin goal, String name) {
    return goal.exports().stream().filter(export -> export.name().equals(name)).findFirst();
  }

  public static List<String> goalTypesWith(String name) {
    return GoalPlugins.all().stream()
        .filter(goal -> find(goal, name).isPresent())
        .map(GoalPlugin::type)
        .toList();
  }

  /** The lines of a paragraph for each goal that has tables, with its names in one column. */
  public static List<String> help() {
    List<String> lines = new ArrayList<>();
    for (GoalPlugin goal : GoalPlugins.all()) {
      if (!goal.exports().isEmpty()) {
        lines.addAll(List.of("", "For goal.type = " + goal.type() + ":"));
      }
      int width = goal.exports().stream().mapToInt(own -> own.name().length()).max().orElse(0);
      for (GoalExport export : goal.exports()) {
        lines.add(
            "  " + export.name() + " ".repeat(width + 2 - export.name().length()) + export.help());
      }
    }
    return lines;
  }
}
