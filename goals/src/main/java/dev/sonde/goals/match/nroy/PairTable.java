package dev.sonde.goals.match.nroy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.mcmc.SubsetSimulation;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The NROY space projected on two inputs. Rows go with {@code y} and columns with {@code x}, in
 * equal bins along their scales; {@link #value} says what each stands for.
 *
 * @param least the least implausibility that was found in each bin, over the other inputs; infinite
 *     where nothing was tried
 * @param depth the share of the other inputs' box that is not ruled out
 */
public record PairTable(
    @JsonProperty("x") int x,
    @JsonProperty("y") int y,
    @JsonProperty("least") double[][] least,
    @JsonProperty("depth") double[][] depth) {
  public static final int BINS = 15;

  /** With more inputs than this, only the most narrowed have tables. */
  private static final int MOST_INPUTS = 12;

  private static final int MOST_PROBES_EACH = 8;

  /**
   * The input's value at the centre of a bin. An input with few levels has several bins for each.
   */
  public static double value(Input input, int bin) {
    return PairAxis.value(input, bin);
  }

  /**
   * {@code visited} has the least implausible first. Up to {@code probes} more points are scored.
   */
  static List<PairTable> all(
      InputSpace space,
      SubsetSimulation.Level visited,
      double[][] sample,
      double fraction,
      int probes,
      Function<double[][], double[]> score) {
    double[][] best =
        sample.length > 0 ? sample : Arrays.copyOf(visited.points(), visited.size() / 10);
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
    List<PairAxis> axes = Arrays.stream(inputs).mapToObj(k -> new PairAxis(space, k)).toList();
    List<int[]> ofVisited = axes.stream().map(axis -> axis.slots(visited.points())).toList();
    List<int[]> ofSample = axes.stream().map(axis -> axis.slots(sample)).toList();
    List<PairTable> tables = new ArrayList<>();
    for (int i = 0; i < inputs.length; i++) {
      for (int j = i + 1; j < inputs.length; j++) {
        PairAxis across = axes.get(i);
        PairAxis up = axes.get(j);
        PairTable table =
            new PairTable(inputs[i], inputs[j], new double[BINS][BINS], new double[BINS][BINS]);
        Arrays.stream(table.least).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        table.lower(ofVisited.get(i), ofVisited.get(j), visited.scores());
        for (int p = 0; p < sample.length; p++) {
          int column = ofSample.get(i)[p];
          int row = ofSample.get(j)[p];
          if (row >= 0 && column >= 0) {
            double weight = fraction / sample.length / across.share(column) / up.share(row);
            table.depth[row][column] = Math.min(1, table.depth[row][column] + weight);
          }
        }
        double[][] tried = table.probes(across, up, best, each);
        table.lower(across.slots(tried), up.slots(tried), score.apply(tried));
        table.repeatSlots(across, up);
        tables.add(table);
      }
    }
    return tables;
  }

  private static double unevenness(double[][] points, int input) {
    double[] counts = new double[BINS];
    Arrays.stream(points).forEach(point -> counts[bin(point[input])]++);
    return RowOps.dot(counts, counts, BINS);
  }

  /** The sampler hardly visits a bin that is ruled out, so good points are moved into each. */
  private double[][] probes(PairAxis across, PairAxis up, double[][] good, int each) {
    List<double[]> probes = new ArrayList<>();
    for (int cell = 0; cell < BINS * BINS; cell++) {
      int row = cell / BINS;
      int column = cell % BINS;
      boolean own = across.slot(column) == column && up.slot(row) == row;
      for (int i = 0; own && i < each && depth[row][column] == 0; i++) {
        double[] probe = good[probes.size() % good.length].clone();
        probe[x] = across.into(column, probe[x]);
        probe[y] = up.into(row, probe[y]);
        probes.add(probe);
      }
    }
    return probes.toArray(double[][]::new);
  }

  private void lower(int[] columns, int[] rows, double[] scores) {
    for (int i = 0; i < scores.length; i++) {
      if (rows[i] >= 0 && columns[i] >= 0) {
        least[rows[i]][columns[i]] = Math.min(least[rows[i]][columns[i]], scores[i]);
      }
    }
  }

  private void repeatSlots(PairAxis across, PairAxis up) {
    for (int row = 0; row < BINS; row++) {
      for (int column = 0; column < BINS; column++) {
        least[row][column] = least[up.slot(row)][across.slot(column)];
        depth[row][column] = depth[up.slot(row)][across.slot(column)];
      }
    }
  }

  public static int bin(double unit) {
    return Math.min(BINS - 1, (int) (unit * BINS));
  }
}
