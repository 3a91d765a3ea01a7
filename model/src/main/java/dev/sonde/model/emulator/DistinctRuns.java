package dev.sonde.model.emulator;

import dev.sonde.model.gp.Observations;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An output's runs, grouped by their point. Repeats that only copy a result count as one run.
 *
 * @param values by point, those of its runs
 * @param pointOfRun for each run of the training set, the index of its point; −1 if that is left
 *     out
 */
public record DistinctRuns(double[][] points, double[][] values, int[] pointOfRun) {
  /** Points that round to the same multiple of this, in the unit cube, are one point. */
  private static final double GRID = 0x1p-24;

  /** Repeats agree if they differ by less than this share of the output's range. */
  private static final double AGREEMENT = 1e-7;

  public static DistinctRuns of(TrainingSet data) {
    Map<Long, Integer> indices = new HashMap<>();
    List<List<Integer>> groups = new ArrayList<>();
    int[] pointOfRun = new int[data.size()];
    for (int i = 0; i < data.size(); i++) {
      pointOfRun[i] = indices.computeIfAbsent(key(data.points()[i]), key -> groups.size());
      if (pointOfRun[i] == groups.size()) {
        groups.add(new ArrayList<>());
      }
      groups.get(pointOfRun[i]).add(i);
    }
    double[][] values =
        groups.stream()
            .map(runs -> runs.stream().mapToDouble(i -> data.values()[i]).toArray())
            .toArray(double[][]::new);
    return new DistinctRuns(
        groups.stream().map(runs -> data.points()[runs.get(0)]).toArray(double[][]::new),
        withoutCopies(values, AGREEMENT * range(data.values())),
        pointOfRun);
  }

  /** Where most repeats differ, those that agree do so by chance, as counts may, and are kept. */
  private static double[][] withoutCopies(double[][] values, double tolerance) {
    long repeated = Arrays.stream(values).filter(own -> own.length > 1).count();
    long differing =
        Arrays.stream(values).filter(own -> own.length > 1 && range(own) > tolerance).count();
    return 2 * differing > repeated
        ? values
        : Arrays.stream(values)
            .map(own -> own.length == 1 || range(own) > tolerance ? own : new double[] {own[0]})
            .toArray(double[][]::new);
  }

  private static double range(double[] values) {
    DoubleSummaryStatistics span = Arrays.stream(values).summaryStatistics();
    return span.getMax() - span.getMin();
  }

  /** Names a point, whatever the order of the runs. */
  public static long key(double[] point) {
    long key = 0;
    for (double coordinate : point) {
      key = (key ^ (key >>> 29) ^ Math.round(coordinate / GRID)) * 0x9E3779B97F4A7C15L + 1;
    }
    return key;
  }

  /** The number of points. */
  public int size() {
    return points.length;
  }

  public int dimension() {
    return points[0].length;
  }

  /** Whether some point has given different results. */
  public boolean hasScatter() {
    return Arrays.stream(values).anyMatch(own -> own.length > 1);
  }

  public double[] allValues() {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
  }

  /** By point. */
  public double[] means() {
    return Arrays.stream(values).mapToDouble(DistinctRuns::mean).toArray();
  }

  public DistinctRuns subset(int[] kept) {
    int[] renumbered = new int[size()];
    Arrays.fill(renumbered, -1);
    for (int j = 0; j < kept.length; j++) {
      renumbered[kept[j]] = j;
    }
    return new DistinctRuns(
        Points.pick(points, kept),
        Points.pick(values, kept),
        Arrays.stream(pointOfRun).map(i -> i < 0 ? i : renumbered[i]).toArray());
  }

  /** The mean and the scatter at each point, on a latent scale. */
  public Observations observations(OutputScale scale) {
    double[] means = new double[size()];
    int[] counts = new int[size()];
    double[] squares = new double[size()];
    for (int i = 0; i < size(); i++) {
      counts[i] = values[i].length;
      if (counts[i] == 1) {
        means[i] = scale.toLatent(values[i][0]);
        continue;
      }
      double[] latent = scale.toLatent(values[i]);
      means[i] = mean(latent);
      for (double z : latent) {
        squares[i] += (z - means[i]) * (z - means[i]);
      }
    }
    return Observations.of(points, means, counts, squares);
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values[0] + sum / values.length;
  }
}
