package dev.sonde.app.status;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reasons to doubt predictions at some points: runs fail there, or the runs had nothing like them.
 */
public record PointWarnings(InputSpace space, Snapshot snapshot, InputWarnings inputs) {

  /** {@code places} words the indices of some points, as in "at 2 points, first on line 3". */
  public List<String> at(List<Map<String, Double>> points, Function<int[], String> places) {
    List<String> warnings =
        new ArrayList<>(LevelWarnings.unseen(space, snapshot.results(), points, places));
    if (snapshot.survival().isPresent()) {
      LevelAverage average = new LevelAverage(space, points);
      warnings.addAll(
          FailureWarnings.ofPredictions(
              average.means(snapshot.successProbabilities(average.completed())), places));
    }
    if (!inputs.relations().isEmpty()) {
      double[][] values =
          points.stream()
              .map(
                  point ->
                      space.names().stream()
                          .mapToDouble(name -> point.getOrDefault(name, Double.NaN))
                          .toArray())
              .toArray(double[][]::new);
      warnings.addAll(inputs.brokenAt(values, places));
    }
    return warnings;
  }

  /** Those that need no emulator: a value outside its range, or a category that is left out. */
  public static List<String> ofInputs(
      InputSpace space, List<Map<String, Double>> points, Function<int[], String> places) {
    return Stream.concat(
            space.inputs().stream().flatMap(input -> outside(input, points, places).stream()),
            LevelWarnings.averaged(space, points).stream())
        .toList();
  }

  private static Optional<String> outside(
      Input input, List<Map<String, Double>> points, Function<int[], String> places) {
    int[] outside =
        IntStream.range(0, input.category().isEmpty() ? points.size() : 0)
            .filter(row -> !input.contains(input.valueIn(points.get(row))))
            .toArray();
    return outside.length == 0
        ? Optional.empty()
        : Optional.of(
            "%s is outside its range [%s, %s] %s; the emulator is extrapolating there."
                .formatted(
                    input.name(),
                    NumberText.format(input.lower()),
                    NumberText.format(input.upper()),
                    places.apply(outside)));
  }
}
