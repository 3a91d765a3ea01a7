package dev.sonde.model.emulator;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Predictions at points that may leave categories out. Such a point stands for a run at a level
 * drawn at random, so its error includes the spread between the levels. A fidelity that is left out
 * is at its top level.
 */
public final class LevelAverage {
  /** Beyond this many combinations of levels, an evenly spread sample of them stands in. */
  private static final int MOST_COMBINATIONS = Category.MOST_LEVELS;

  private final double[][] completed;

  /** Where each point's completions start, and where the last one's end. */
  private final int[] offsets;

  /** Each point has its values by name. */
  public LevelAverage(InputSpace space, List<Map<String, Double>> points) {
    Map<List<Integer>, double[][]> combinations = new HashMap<>();
    List<Integer> categories = List.copyOf(space.categories().unordered().counts().keySet());
    List<String> names = space.names();
    List<double[]> all = new ArrayList<>();
    offsets = new int[points.size() + 1];
    for (int i = 0; i < points.size(); i++) {
      Map<String, Double> point = points.get(i);
      List<Integer> absent =
          categories.isEmpty()
              ? categories
              : categories.stream().filter(k -> !point.containsKey(names.get(k))).toList();
      double[] unit = space.toUnit(point);
      for (double[] levels :
          combinations.computeIfAbsent(absent, own -> combinations(space, own))) {
        double[] whole = unit.clone();
        for (int j = 0; j < levels.length; j++) {
          whole[absent.get(j)] = levels[j];
        }
        all.add(whole);
      }
      offsets[i + 1] = all.size();
    }
    completed = all.toArray(double[][]::new);
  }

  private static double[][] combinations(InputSpace space, List<Integer> absent) {
    InputSpace part = new InputSpace(absent.stream().map(space.inputs()::get).toList());
    return part.size() <= MOST_COMBINATIONS
        ? LongStream.range(0, (long) part.size()).mapToObj(part::point).toArray(double[][]::new)
        : part.levelled(
            LatinHypercube.maximin(MOST_COMBINATIONS, absent.size(), new Seed(0).rng()));
  }

  /** Whether every point has all of its inputs. */
  public boolean isComplete() {
    return completed.length == offsets.length - 1;
  }

  /** Each point in the unit cube, once for each combination of the levels that it leaves out. */
  public double[][] completed() {
    return completed;
  }

  public List<Prediction> predict(Emulator emulator) {
    if (isComplete()) {
      return emulator.predict(completed);
    }
    return grouped(emulator.predict(completed)).stream()
        .map(own -> own.size() == 1 ? own.get(0) : Prediction.anyOf(own))
        .toList();
  }

  /** For each point, the mean of a quantity that is given at the {@link #completed} points. */
  public double[] means(double[] values) {
    return isComplete()
        ? values
        : IntStream.range(1, offsets.length)
            .mapToDouble(
                i -> Arrays.stream(values, offsets[i - 1], offsets[i]).average().orElseThrow())
            .toArray();
  }

  /** For each point, its share of some items that are given at the {@link #completed} points. */
  public <T> List<List<T>> grouped(List<T> items) {
    return IntStream.range(1, offsets.length)
        .mapToObj(i -> items.subList(offsets[i - 1], offsets[i]))
        .toList();
  }
}
