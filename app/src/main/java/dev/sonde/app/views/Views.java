package dev.sonde.app.views;

import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.store.Run;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;

/**
 * The data behind the dashboard's charts, by name. They belong to the page, and are no part of the
 * API.
 */
public final class Views {
  private Views() {}

  /** Each but the study's own says how many successful runs it rests on. */
  public static Object of(StudyReadModel readModel, String name, Map<String, String> query) {
    if (name.equals("study")) {
      return StudyView.of(readModel.study());
    }
    Object view =
        switch (name) {
          case "emulator" -> new EmulatorViews(readModel, query).checks();
          case "sobol" -> new EmulatorViews(readModel, query).sobol();
          case "shapley" -> new EmulatorViews(readModel, query).shapley();
          case "distribution" -> new EmulatorViews(readModel, query).distribution();
          case "slices" -> new ResponseViews(readModel, query).slices();
          case "surface" -> new ResponseViews(readModel, query).surface();
          case "field" -> new FieldViews(readModel, query).maps();
          case "field-probability" -> new FieldViews(readModel, query).probability();
          case "field-sobol" -> new FieldViews(readModel, query).sobol();
          case "field-shapley" -> new FieldViews(readModel, query).shapley();
          default -> goalCharts(readModel, name);
        };
    return Json.tree(view)
        .put(
            "runs_used",
            isGoalView(name)
                ? runsAnswered(readModel)
                : readModel.snapshot().results().successes().size());
  }

  /** An answer has seen the results that came first, failures among them. */
  private static long runsAnswered(StudyReadModel readModel) {
    return readModel.stored().runs().stream()
        .filter(Run::isInformative)
        .sorted(Comparator.comparing(run -> run.finished().orElse(Instant.EPOCH)))
        .limit(readModel.answer().fittedOn())
        .filter(run -> run.status() == Run.Status.SUCCEEDED)
        .count();
  }

  /** Whether the view is the chart data of some goal, which needs an answer but no emulators. */
  public static boolean isGoalView(String name) {
    return GoalPlugins.all().stream()
        .flatMap(goal -> goal.tab().stream())
        .anyMatch(tab -> tab.id().equals(name));
  }

  private static Object goalCharts(StudyReadModel readModel, String name) {
    if (!isGoalView(name)) {
      throw new BadInputException("There is no view called " + name + ".");
    }
    DashboardTab tab =
        GoalPlugins.of(readModel.study())
            .tab()
            .filter(own -> own.id().equals(name))
            .orElseThrow(
                () -> new BadInputException("The study has another goal than that view's."));
    return tab.chartData()
        .apply(
            new AnsweredStudy(
                readModel.study(),
                readModel.stored().runs(),
                readModel.answer(),
                readModel::snapshot));
  }

  /** Reads from the query the index of an output among the scalars, or among the fields. */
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
