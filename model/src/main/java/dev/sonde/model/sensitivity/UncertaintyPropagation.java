package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.ImportanceWeights;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.util.KthSelector;

/**
 * How outputs are distributed when the inputs are, with the emulators' error. All outputs are taken
 * at the same points, so that their joint probabilities hold.
 *
 * @param chances that a run at each point succeeds
 */
public record UncertaintyPropagation(double[][] points, Seed seed, double[] chances) {
  private static final int POINTS = 4096;

  /** NaN throughout for a masked cell. */
  public record Spread(double mean, double sd, double[] percentiles) {}

  /** That a response lies in a closed interval. A number's condition holds for all cells alike. */
  public record Condition(EmulatedResponse response, double lower, double upper) {}

  public UncertaintyPropagation(double[][] points, Seed seed) {
    this(points, seed, DoubleStream.generate(() -> 1).limit(points.length).toArray());
  }

  /** The sample that suits a field of this many cells. */
  public static int sampleSize(int cells) {
    return cells == 1 ? 4 * POINTS : cells > CellBlocks.LARGE ? POINTS / 4 : POINTS;
  }

  public static UncertaintyPropagation of(InputSpace space, int count, Seed seed) {
    return new UncertaintyPropagation(
        space.distribute(Points.sobol(count, space.dimension(), seed.branch("points").rng())),
        seed);
  }

  /** For a simulator whose runs succeed with the probabilities that this gives. */
  public UncertaintyPropagation withFailures(Function<double[][], double[]> success) {
    return new UncertaintyPropagation(points, seed, success.apply(points));
  }

  /** The share of the points at which a run is expected to fail. */
  public double failing() {
    return 1 - Arrays.stream(chances).sum() / chances.length;
  }

  /**
   * Conditional on success: the points are resampled systematically, in proportion to their
   * chances. Some point must have a chance.
   */
  public UncertaintyPropagation givenSuccess() {
    double total = Arrays.stream(chances).sum();
    ImportanceWeights weights = new ImportanceWeights(Vectors.times(1 / total, chances), 0);
    return new UncertaintyPropagation(
        weights.resample(List.of(points), 0.5).toArray(double[][]::new), seed);
  }

  /**
   * The spread of each cell over all of the points, failing or not, with percentiles from 0 to 100.
   */
  public void spreads(
      EmulatedResponse response, double[] percentiles, Parallel parallel, Consumer<Spread> sink) {
    EmulatedResponse.Sample sample = runs(response, parallel);
    CellBlocks.each(
        response.cells(),
        points.length,
        (from, to) ->
            Arrays.stream(sample.values(from, to))
                .map(values -> spread(values, percentiles))
                .toList(),
        parallel,
        sink);
  }

  /** What runs at the points might give, which {@link #spreads} sums up. */
  public EmulatedResponse.Sample runs(EmulatedResponse response, Parallel parallel) {
    return response.runs(points, seed.branch("spread"), parallel);
  }

  private static Spread spread(double[] values, double[] percentiles) {
    double first = values[0];
    double width = 0;
    double sum = 0;
    for (double value : values) {
      width = Math.max(width, Math.abs(value - first));
      sum += value - first;
    }
    if (!(width > 0)) { // Constant, or masked.
      return new Spread(
          first, width, Arrays.stream(percentiles).map(percentile -> first).toArray());
    }
    double mean = first + sum / values.length;
    double squares = 0;
    for (double value : values) {
      squares += ((value - mean) / width) * ((value - mean) / width);
    }
    KthSelector selector = new KthSelector();
    int[] pivots = new int[63];
    Arrays.fill(pivots, -1);
    return new Spread(
        mean,
        width * Math.sqrt(squares / (values.length - 1)),
        Arrays.stream(percentiles)
            .map(
                p ->
                    selector.select(
                        values,
                        pivots,
                        Math.min(values.length - 1, (int) (p / 100 * values.length))))
            .toArray());
  }

  /**
   * By cell, the probability that a run succeeds and all hold. Their fields have one size; NaN
   * where one is masked.
   */
  public double[] probabilities(List<Condition> conditions, Parallel parallel) {
    List<EmulatedResponse.Sample> samples =
        IntStream.range(0, conditions.size())
            .mapToObj(k -> conditions.get(k).response.runs(points, seed.branch(k), parallel))
            .toList();
    int cells =
        conditions.stream().mapToInt(condition -> condition.response.cells()).max().orElseThrow();
    DoubleStream.Builder probabilities = DoubleStream.builder();
    CellBlocks.each(
        cells,
        points.length,
        (from, to) -> probabilities(conditions, samples, from, to),
        parallel,
        probabilities::add);
    return probabilities.build().toArray();
  }

  private List<Double> probabilities(
      List<Condition> conditions, List<EmulatedResponse.Sample> samples, int from, int to) {
    double[][] missed = new double[to - from][points.length];
    for (int k = 0; k < conditions.size(); k++) {
      Condition condition = conditions.get(k);
      boolean single = condition.response.cells() == 1;
      double[][] values = single ? samples.get(k).values(0, 1) : samples.get(k).values(from, to);
      for (int c = 0; c < missed.length; c++) {
        double[] row = values[single ? 0 : c];
        for (int i = 0; i < row.length; i++) {
          double miss = row[i] < condition.lower || row[i] > condition.upper ? 1 : 1 - chances[i];
          missed[c][i] = Math.max(missed[c][i], Double.isNaN(row[i]) ? Double.NaN : miss);
        }
      }
    }
    return Arrays.stream(missed).map(row -> 1 - Arrays.stream(row).sum() / row.length).toList();
  }
}
