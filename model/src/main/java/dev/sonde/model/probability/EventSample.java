package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A weighted sample of the inputs, with an event's chance at each point.
 *
 * @param weights turn a sum over the sample into a probability
 */
public record EventSample(double[][] points, double[] weights, EventChances chances) {
  private static final int REALISATIONS = 400;

  /** So many of the points that are in doubt stand for them all. */
  private static final int MOST_DOUBTFUL = 1500;

  /** With a chance this near 0 or 1, no realisation is likely to differ. */
  private static final double CERTAIN = 1e-7;

  /** Some of the points, with weights that make them stand for more. */
  public record Subsample(int[] rows, double[] weights) {}

  public static EventSample of(
      OutputEvent event, double[][] points, double[] weights, Parallel parallel) {
    return new EventSample(points, weights, EventChances.at(event, points, parallel));
  }

  /**
   * About so many of the points whose chance is over {@code certain} from 0 and 1. Half are picked
   * for their part in the doubt, and half evenly, since the weights may span many decades.
   */
  public Subsample doubtful(int most, double certain, UniformRandomProvider rng) {
    double[] doubts = IntStream.range(0, points.length).mapToDouble(this::doubt).toArray();
    int[] open = IntStream.range(0, points.length).filter(i -> doubts[i] > certain).toArray();
    double total = Arrays.stream(open).mapToDouble(i -> weights[i] * Math.sqrt(doubts[i])).sum();
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder kept = DoubleStream.builder();
    double reached = rng.nextDouble();
    for (int i : open) {
      double part = total > 0 ? weights[i] * Math.sqrt(doubts[i]) / total : 0;
      double inclusion =
          open.length <= most ? 1 : Math.min(1, most * (part + 1.0 / open.length) / 2);
      reached += inclusion;
      if (reached >= 1) {
        reached--;
        rows.add(i);
        kept.add(weights[i] / inclusion);
      }
    }
    return new Subsample(rows.build().toArray(), kept.build().toArray());
  }

  /** Of the probability, over the emulators' error. */
  double mean() {
    return IntStream.range(0, points.length).mapToDouble(i -> weights[i] * chances.at(i)).sum();
  }

  private double doubt(int point) {
    double chance = chances.at(point);
    return chance * (1 - chance);
  }

  /**
   * The median and the quantiles of the probability over realisations of the emulators. Its mean
   * would be swollen by a tiny chance of failure where the inputs mostly lie.
   */
  public ProbabilityEstimate estimate(Seed seed, Parallel parallel) {
    Subsample doubtful = doubtful(MOST_DOUBTFUL, CERTAIN, seed.rng());
    double[][] open = Points.pick(points, doubtful.rows);
    List<OutputEvent.Interval> intervals = chances.event().intervals();
    List<ErrorRealisations> errors =
        parallel.map(
            open.length == 0 ? 0 : intervals.size(),
            j ->
                ErrorRealisations.of(
                    intervals.get(j).emulator(), open, REALISATIONS, seed.branch(j).rng()));
    double[] settled =
        IntStream.range(0, points.length)
            .mapToDouble(i -> doubt(i) > CERTAIN ? 0 : weights[i] * Math.rint(chances.at(i)))
            .toArray();
    double base = Arrays.stream(settled).sum();
    double squares = Vectors.square(settled);
    List<double[]> realised =
        parallel.map(REALISATIONS, r -> realised(doubtful, errors, r, seed.branch("noise")));
    double[] totals = realised.stream().mapToDouble(own -> base + own[0]).toArray();
    int middle = Ranking.ascending(totals)[REALISATIONS / 2];
    if (!(totals[middle] > ImportanceDensity.LEAST_PROBABILITY)) {
      return ProbabilityEstimate.below(Math.max(mean(), quantile(totals, 0.975)));
    }
    double value = Math.min(1, totals[middle]);
    double error =
        Math.sqrt(
            Math.max(
                0, (squares + realised.get(middle)[1]) / (value * value) - 1.0 / points.length));
    // The two errors are independent, so they add in quadrature on a logarithmic scale.
    DoubleUnaryOperator widened =
        probability -> Math.hypot(Math.log(quantile(totals, probability) / value), 1.96 * error);
    return new ProbabilityEstimate(
        value,
        value * Math.exp(-widened.applyAsDouble(0.025)),
        Math.min(1, value * Math.exp(widened.applyAsDouble(0.975))),
        error,
        false);
  }

  /**
   * What the points in doubt add to one realisation's probability, and the sum of their squares.
   */
  private double[] realised(Subsample doubtful, List<ErrorRealisations> errors, int r, Seed seed) {
    // The size of the noise is itself an estimate, from n runs to about 1 / √n of itself.
    double[] scales = Vectors.normal(errors.size(), seed.branch(r).rng());
    Arrays.setAll(
        scales,
        j ->
            Math.exp(
                scales[j]
                    / Math.sqrt(chances.event().intervals().get(j).emulator().data().size())));
    double[] means = new double[errors.size()];
    double[] sds = new double[errors.size()];
    double[] sums = new double[2];
    for (int i = 0; i < doubtful.rows.length; i++) {
      for (int j = 0; j < means.length; j++) {
        means[j] = errors.get(j).errors().unsafe_get(i, r);
        sds[j] = scales[j] * errors.get(j).noises()[i];
      }
      double part = doubtful.weights[i] * chances.given(doubtful.rows[i], means, sds);
      sums[0] += part;
      sums[1] += part * part;
    }
    return sums;
  }

  private static double quantile(double[] values, double probability) {
    return values[Ranking.ascending(values)[(int) (probability * values.length)]];
  }
}
