package dev.sonde.model.space;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Which coordinates of the unit cube are those of a {@link Category}: all that a fit needs to know
 * of them.
 *
 * @param counts the number of levels, by the index of the input; a fidelity is among them
 */
public record Categories(Map<Integer, Integer> counts, Optional<Fidelity> fidelity) {
  public static final Categories NONE = new Categories(Map.of());

  public Categories {
    counts = Collections.unmodifiableMap(new TreeMap<>(counts));
  }

  public Categories(Map<Integer, Integer> counts) {
    this(counts, Optional.empty());
  }

  public static Categories of(List<Input> inputs) {
    Map<Integer, Integer> counts = new TreeMap<>();
    for (int k = 0; k < inputs.size(); k++) {
      int input = k;
      inputs.get(k).category().ifPresent(category -> counts.put(input, category.levels().size()));
    }
    return new Categories(
        counts,
        counts.keySet().stream()
            .filter(k -> inputs.get(k).isFidelity())
            .findFirst()
            .map(
                k -> {
                  Category levels = inputs.get(k).category().orElseThrow();
                  return new Fidelity(k, levels.levels().size(), levels.costs());
                }));
  }

  /** All but the fidelity. */
  public Categories unordered() {
    Map<Integer, Integer> others = new TreeMap<>(counts);
    fidelity.ifPresent(own -> others.remove(own.input()));
    return new Categories(others);
  }

  /** Whether the point is at the top level of fidelity, as every point is where there is none. */
  public boolean isTop(double[] point) {
    return fidelity.isEmpty() || fidelity.get().isTop(point);
  }

  public boolean isEmpty() {
    return counts.isEmpty();
  }

  /** The number of levels of the input that has most; 0 if there is none. */
  public int mostLevels() {
    return counts.values().stream().max(Integer::compare).orElse(0);
  }

  public boolean has(int input) {
    return counts.containsKey(input);
  }

  /** The points with every category's coordinate at ½, so that a trend can make no use of it. */
  public double[][] hidden(double[][] points) {
    if (isEmpty()) {
      return points;
    }
    double[][] hidden = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    for (double[] point : hidden) {
      counts.keySet().forEach(input -> point[input] = 0.5);
    }
    return hidden;
  }

  /** As {@link Points#gap}, but any two levels of a category are 1 apart. */
  public double gap(double[] point, double[][] others) {
    if (isEmpty()) {
      return Points.gap(point, others);
    }
    int[] levels = IntStream.range(0, point.length).map(k -> counts.getOrDefault(k, 0)).toArray();
    double least = Double.POSITIVE_INFINITY;
    for (double[] other : others) {
      double sum = 0;
      for (int k = 0; k < point.length; k++) {
        if (levels[k] == 0) {
          sum += (point[k] - other[k]) * (point[k] - other[k]);
        } else if (Category.indexAt(point[k], levels[k]) != Category.indexAt(other[k], levels[k])) {
          sum += 1;
        }
      }
      least = Math.min(least, sum);
    }
    return Math.sqrt(least);
  }
}
