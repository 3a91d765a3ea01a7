package dev.sonde.app.status;

import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a reader of predictions must know about the levels of categories. */
public final class LevelWarnings {
  private LevelWarnings() {}

  /** A warning for each category that some of the points leave out. */
  public static List<String> averaged(InputSpace space, List<Map<String, Double>> points) {
    return space.inputs().stream()
        .filter(input -> input.category().isPresent() && !input.isFidelity())
        .filter(input -> points.stream().anyMatch(point -> !point.containsKey(input.name())))
        .map(
            input ->
                "%s is not given, so predictions are averaged over its levels, and their errors include the spread between those; give it for sharper ones."
                    .formatted(input.name()))
        .toList();
  }

  /** A warning for each category that has, among the points, levels at which no run succeeded. */
  static List<String> unseen(
      InputSpace space,
      RunResults results,
      List<Map<String, Double>> points,
      Function<int[], String> places) {
    List<String> warnings = new ArrayList<>();
    for (int k : space.categories().counts().keySet()) {
      Input input = space.inputs().get(k);
      Category category = input.category().orElseThrow();
      Set<Category.Level> seen =
          results.successes().stream()
              .map(run -> category.at(run.point()[k]))
              .collect(Collectors.toSet());
      List<Optional<String>> unseen =
          points.stream()
              .map(
                  point ->
                      category
                          .withValue(input.valueIn(point))
                          .filter(level -> !seen.contains(level))
                          .map(Category.Level::label))
              .toList();
      int[] rows =
          IntStream.range(0, points.size()).filter(i -> unseen.get(i).isPresent()).toArray();
      if (rows.length > 0) {
        warnings.add(
            "%s is %s %s, and no run has succeeded with that; the prediction is a guess from the other levels."
                .formatted(
                    input.name(),
                    unseen.stream()
                        .flatMap(Optional::stream)
                        .distinct()
                        .collect(Collectors.joining(" or ")),
                    places.apply(rows)));
      }
    }
    return warnings;
  }
}
