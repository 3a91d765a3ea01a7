package dev.sonde.app.views;

import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.BadInputException;
import dev.sonde.model.goal.Goal;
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
      case "invert" ->
          new InversionView(
                  goal(sight, InversionGoal.class).problem(),
                  (InversionAnswer) sight.answer(),
                  sight.seed("prior"))
              .data();
      case "match" ->
          new MatchView(goal(sight, HistoryMatchGoal.class).problem(), (MatchAnswer) sight.answer())
              .data();
      default -> throw new BadInputException("There is no view called " + name + ".");
    };
  }

  private static <G extends Goal> G goal(StudyReadModel sight, Class<G> kind) {
    return StoredAnswers.goal(sight.study(), kind)
        .orElseThrow(() -> new BadInputException("The study has another goal than that view's."));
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
