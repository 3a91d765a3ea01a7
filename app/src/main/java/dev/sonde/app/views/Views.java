package dev.sonde.app.views;

import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import java.util.Map;

/**
 * The data behind the dashboard's charts, by name. They belong to the page, and are no part of the
 * API.
 */
public final class Views {
  private Views() {}

  public static Object of(StudyReadModel sight, String name, Map<String, String> query) {
    return switch (name) {
      case "study" -> StudyView.of(sight.study());
      case "emulator" -> new EmulatorViews(sight, query).checks();
      case "sobol" -> new EmulatorViews(sight, query).sobol();
      case "slices" -> new EmulatorViews(sight, query).slices();
      case "field" -> new FieldViews(sight, query).maps();
      case "field-probability" -> new FieldViews(sight, query).probability();
      case "field-sobol" -> new FieldViews(sight, query).sobol();
      default -> goalCharts(sight, name);
    };
  }

  /** Whether the view is the chart data of some goal, which needs an answer but no emulators. */
  public static boolean isGoalView(String name) {
    return GoalPlugins.all().stream()
        .flatMap(goal -> goal.tab().stream())
        .anyMatch(tab -> tab.id().equals(name));
  }

  private static Object goalCharts(StudyReadModel sight, String name) {
    if (!isGoalView(name)) {
      throw new BadInputException("There is no view called " + name + ".");
    }
    DashboardTab tab =
        GoalPlugins.of(sight.study())
            .tab()
            .filter(own -> own.id().equals(name))
            .orElseThrow(
                () -> new BadInputException("The study has another goal than that view's."));
    return tab.chartData()
        .apply(new AnsweredStudy(sight.study(), sight.stored().runs(), sight.answer()));
  }

  /** Outputs go by their place among the numbers, or among the fields. */
  static int index(Map<String, String> query, String key, int count) {
    String text = query.getOrDefault(key, "0");
    if (!text.matches("\\d{1,4}") || Integer.parseInt(text) >= count) {
      throw new BadInputException(
          "%s is %s, and the study has %d; give its place, from 0.".formatted(key, text, count));
    }
    return Integer.parseInt(text);
  }

  static double number(String key, String text) {
    return NumberText.parse(text).stream()
        .filter(Double::isFinite)
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("%s has %s, which is not a number.".formatted(key, text)));
  }
}
