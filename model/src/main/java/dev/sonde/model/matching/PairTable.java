package dev.sonde.model.matching;

import dev.sonde.model.linalg.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The NROY space as two inputs see it. Rows go with {@code y} and columns with {@code x}, in equal
 * bins along their scales.
 *
 * @param least the least implausibility that was found in each bin, over the other inputs; infinite
 *     where nothing was tried
 * @param depth the share of the other inputs' box that is not ruled out
 */
public record PairTable(int x, int y, double[][] least, double[][] depth) {
  public static final int BINS = 15;

  /** With more inputs than this, only the most narrowed have tables. */
  private static final int MOST_INPUTS = 12;

  private static final int MOST_PROBES_EACH = 8;

  /** {@code trail} has the least implausible first. Up to {@code probes} more points are scored. */
  static List<PairTable> all(
      SubsetSimulation.Level trail,
      double[][] sample,
      double fraction,
      int probes,
      Function<double[][], double[]> score) {
    double[][] best = sample.length > 0 ? sample : Arrays.copyOf(trail.points(), trail.size() / 10);
    int[] inputs =
        IntStream.range(0, best[0].length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -unevenness(best, k)))
            .limit(MOST_INPUTS)
            .mapToInt(k -> k)
            .sorted()
            .toArray();
    int each =
        Math.min(
            MOST_PROBES_EACH,
            2 * probes / Math.max(1, inputs.length * (inputs.length - 1) * BINS * BINS));
    List<PairTable> tables = new ArrayList<>();
    for (int i = 0; i < inputs.length; i++) {
      for (int j = i + 1; j < inputs.length; j++) {
        PairTable table =
            new PairTable(inputs[i], inputs[j], new double[BINS][BINS], new double[BINS][BINS]);
        Arrays.stream(table.least).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        table.lower(trail.points(), trail.scores());
        for (double[] point : sample) {
          table.depth[bin(point[table.y])][bin(point[table.x])] +=
              fraction * BINS * BINS / sample.length;
        }
        Arrays.stream(table.depth)
            .forEach(row -> Arrays.setAll(row, column -> Math.min(1, row[column])));
        double[][] tried = table.probes(best, each);
        table.lower(tried, score.apply(tried));
        tables.add(table);
      }
    }
    return tables;
  }

  private static double unevenness(double[][] points, int input) {
    double[] counts = new double[BINS];
    Arrays.stream(points).forEach(point -> counts[bin(point[input])]++);
    return Lanes.dot(counts, counts, BINS);
  }

  /** The sampler hardly visits a bin that is ruled out, so good points are moved into each. */
  private double[][] probes(double[][] good, int each) {
    List<double[]> probes = new ArrayList<>();
    for (int cell = 0; cell < BINS * BINS; cell++) {
      int row = cell / BINS;
      int column = cell % BINS;
      for (int i = 0; i < each && depth[row][column] == 0; i++) {
        double[] probe = good[probes.size() % good.length].clone();
        probe[x] = Math.max(column + 0.001, Math.min(column + 0.999, probe[x] * BINS)) / BINS;
        probe[y] = Math.max(row + 0.001, Math.min(row + 0.999, probe[y] * BINS)) / BINS;
        probes.add(probe);
      }
    }
    return probes.toArray(double[][]::new);
  }

  private void lower(double[][] points, double[] scores) {
    for (int i = 0; i < points.length; i++) {
      double[] row = least[bin(points[i][y])];
      row[bin(points[i][x])] = Math.min(row[bin(points[i][x])], scores[i]);
    }
  }

  private static int bin(double unit) {
    return Math.min(BINS - 1, (int) (unit * BINS));
  }
}
