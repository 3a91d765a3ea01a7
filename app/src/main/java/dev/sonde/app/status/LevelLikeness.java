package dev.sonde.app.status;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Which levels of each category an emulator has found to be alike, in words. */
final class LevelLikeness {
  private record Pair(int first, int second, double correlation) {}

  private LevelLikeness() {}

  /** A clause for each category with three or more levels that have been run. */
  static List<String> of(InputSpace space, Emulator emulator) {
    List<String> clauses = new ArrayList<>();
    for (int k : space.categories().unordered().counts().keySet()) {
      Input input = space.inputs().get(k);
      List<String> labels = input.category().orElseThrow().labels();
      int[] seen =
          Arrays.stream(emulator.data().points())
              .mapToInt(point -> Category.indexAt(point[k], labels.size()))
              .distinct()
              .sorted()
              .toArray();
      List<Pair> pairs = new ArrayList<>();
      for (int b = 0; b < seen.length; b++) {
        for (int a = 0; a < b; a++) {
          pairs.add(new Pair(seen[a], seen[b], correlation(emulator, k, seen[a], seen[b])));
        }
      }
      if (seen.length > 2) {
        Pair most = Collections.max(pairs, Comparator.comparingDouble(Pair::correlation));
        Pair least = Collections.min(pairs, Comparator.comparingDouble(Pair::correlation));
        // By 1 − r, since a smooth process has every correlation near 1.
        clauses.add(
            1 - least.correlation <= 2 * (1 - most.correlation)
                ? "those of %s are about equally alike".formatted(input.name())
                : "of %s, %s and %s are the most alike, and %s and %s the least"
                    .formatted(
                        input.name(),
                        labels.get(most.first),
                        labels.get(most.second),
                        labels.get(least.first),
                        labels.get(least.second)));
      }
    }
    return clauses;
  }

  private static double correlation(Emulator emulator, int input, int first, int second) {
    return emulator.components().stream()
        .flatMapToDouble(
            part ->
                part.categories().stream()
                    .filter(factor -> factor.covers(input))
                    .mapToDouble(factor -> part.weight() * factor.correlation(first, second)))
        .sum();
  }
}
