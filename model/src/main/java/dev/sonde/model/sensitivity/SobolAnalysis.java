package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Sobol indices by pick and freeze: Saltelli's estimator of the first order, on centred values, and
 * Jansen's of the total. Each of several realisations of the emulator gets two independent samples,
 * which tells the emulator's error from that of sampling. The intervals hold both.
 */
public final class SobolAnalysis {
  private static final int REALISATIONS = 16;

  /** Student's t at 97.5%, with one degree of freedom fewer than that. */
  private static final double T975 = 2.131;

  private final int dimension;
  private final int base;

  /** With a 95% interval. NaN where the output does not vary. */
  public record Index(double estimate, double lower, double upper) {}

  public record Indices(List<Index> first, List<Index> total) {}

  private SobolAnalysis(int dimension, int base) {
    this.dimension = dimension;
    this.base = base;
  }

  /** Hands the indices of each cell to the sink, in order. */
  public static void of(
      EmulatedResponse response,
      InputSpace space,
      Seed seed,
      Parallel parallel,
      Consumer<Indices> sink) {
    int cells = response.cells();
    of(
        response,
        space,
        cells == 1 ? 1024 : cells > CellBlocks.LARGE ? 64 : 256,
        seed,
        parallel,
        sink);
  }

  /** From a far smaller sample, for a quick view. The intervals allow for that. */
  public static void roughly(
      EmulatedResponse response,
      InputSpace space,
      Seed seed,
      Parallel parallel,
      Consumer<Indices> sink) {
    of(response, space, response.cells() == 1 ? 128 : 32, seed, parallel, sink);
  }

  private static void of(
      EmulatedResponse response,
      InputSpace space,
      int base,
      Seed seed,
      Parallel parallel,
      Consumer<Indices> sink) {
    int cells = response.cells();
    SobolAnalysis sobol = new SobolAnalysis(space.dimension(), base);
    UniformRandomProvider rng = seed.branch("points").rng();
    List<double[][]> groups =
        Stream.generate(() -> Points.join(sobol.points(space, rng), sobol.points(space, rng)))
            .limit(REALISATIONS)
            .toList();
    EmulatedResponse.Sample sample =
        response.realisations(groups, seed.branch("realisations"), parallel);
    CellBlocks.each(
        cells,
        REALISATIONS * groups.get(0).length,
        (from, to) -> Arrays.stream(sample.values(from, to)).map(sobol::indices).toList(),
        parallel,
        sink);
  }

  /** A, then B, then A with each input in turn from B. */
  private double[][] points(InputSpace space, UniformRandomProvider rng) {
    double[][] pairs = Points.sobol(base, 2 * dimension, rng);
    double[][] a =
        space.distribute(
            Arrays.stream(pairs)
                .map(pair -> Arrays.copyOf(pair, dimension))
                .toArray(double[][]::new));
    double[][] b =
        space.distribute(
            Arrays.stream(pairs)
                .map(pair -> Arrays.copyOfRange(pair, dimension, 2 * dimension))
                .toArray(double[][]::new));
    double[][] points = Arrays.copyOf(Points.join(a, b), (dimension + 2) * base);
    for (int i = 2 * base; i < points.length; i++) {
      int input = i / base - 2;
      points[i] = a[i % base].clone();
      points[i][input] = b[i % base][input];
    }
    return points;
  }

  private Indices indices(double[] values) {
    int samples = 2 * REALISATIONS;
    double origin = values[0];
    double width = 0;
    for (int i = 0; i < 2 * base; i++) {
      width = Math.max(width, Math.abs(values[i] - origin));
    }
    // In units of about the spread, so that no square over- or underflows.
    double scale = width > 0 ? 1 / width : 1;
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] - origin) * scale;
    }
    double[] variances = new double[samples];
    double[][] first = new double[dimension][samples];
    double[][] total = new double[dimension][samples];
    for (int s = 0; s < samples; s++) {
      int a = s * (dimension + 2) * base;
      double mean = 0;
      for (int i = a; i < a + 2 * base; i++) {
        mean += values[i];
      }
      mean /= 2 * base;
      double squares = 0;
      for (int i = a; i < a + 2 * base; i++) {
        squares += (values[i] - mean) * (values[i] - mean);
      }
      variances[s] = squares / 2;
      for (int k = 0; k < dimension; k++) {
        double covariance = 0;
        double change = 0;
        for (int i = a; i < a + base; i++) {
          double step = values[i + (k + 2) * base] - values[i];
          covariance += (values[i + base] - mean) * step;
          change += step * step;
        }
        first[k][s] = covariance;
        total[k][s] = change / 2;
      }
    }
    return new Indices(
        Arrays.stream(first).map(parts -> index(parts, variances)).toList(),
        Arrays.stream(total).map(parts -> index(parts, variances)).toList());
  }

  /** The ratio of the sums; each sample's departure from it is linearised. */
  private static Index index(double[] parts, double[] variances) {
    double part = 0;
    double whole = 0;
    for (int s = 0; s < parts.length; s++) {
      part += parts[s];
      whole += variances[s];
    }
    double ratio = part / whole;
    double between = 0;
    double within = 0;
    for (int s = 0; s < parts.length; s += 2) {
      double one = (parts[s] - ratio * variances[s]) * parts.length / whole;
      double other = (parts[s + 1] - ratio * variances[s + 1]) * parts.length / whole;
      between += (one + other) * (one + other) / 4 / (REALISATIONS - 1);
      within += (one - other) * (one - other) / 4 / REALISATIONS;
    }
    double reach = T975 * Math.sqrt(Math.max(0, between - within) + between / REALISATIONS);
    return new Index(share(ratio), share(ratio - reach), share(ratio + reach));
  }

  private static double share(double value) {
    return Math.max(0, Math.min(1, value));
  }
}
