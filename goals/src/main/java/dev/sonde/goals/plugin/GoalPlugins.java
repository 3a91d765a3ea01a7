package dev.sonde.goals.plugin;

import dev.sonde.config.goal.GoalRegistry;
import dev.sonde.config.study.Study;
import java.util.List;

/** The goals of the {@link GoalRegistry}, as the plug-ins that each of them must be. */
public final class GoalPlugins {
  private GoalPlugins() {}

  /** In the order that help and messages list them. */
  public static List<GoalPlugin> all() {
    return GoalRegistry.byType().values().stream().map(GoalPlugin.class::cast).toList();
  }

  public static GoalPlugin of(Study study) {
    return ofType(study.goalType());
  }

  public static GoalPlugin ofType(String type) {
    return (GoalPlugin) GoalRegistry.get(type);
  }
}
