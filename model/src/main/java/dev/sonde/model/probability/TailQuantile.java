package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.SubsetSimulation;
import dev.sonde.model.space.NormalScores;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A quantile of an output that is too far out for a plain sample, with a 95% interval. Subset
 * simulation finds a threshold that is about as rare, and the sample is drawn around that.
 */
public record TailQuantile(double value, double lower, double upper) {
  private static final int SUBSET_SIZE = 1000;
  private static final int POINTS = 32_768;

  /** See {@link RareEventSampling#of} for {@code factors}. */
  public static TailQuantile of(
      NormalScores law,
      Emulator emulator,
      double probability,
      Function<double[][], double[]> factors,
      Seed seed,
      Parallel parallel) {
    boolean above = probability > 0.5;
    double tail = above ? 1 - probability : probability;
    double side = above ? -1 : 1;
    UniformRandomProvider rng = seed.rng();
    LimitState.Margin margin = LimitState.Margin.of(emulator, 0, above);
    SubsetSimulation subsets =
        ImportanceDensity.subsets(
            law,
            new LimitState(List.of(margin)),
            0,
            Double.NEGATIVE_INFINITY,
            tail,
            SUBSET_SIZE,
            rng);
    double[] last = subsets.levels().get(subsets.levels().size() - 1).scores();
    double threshold = side * margin.unit() * last[Ranking.ascending(last)[last.length / 2]];
    OutputEvent beyond =
        new OutputEvent(
            List.of(
                new OutputEvent.Interval(
                    emulator,
                    above ? threshold : Double.NEGATIVE_INFINITY,
                    above ? Double.POSITIVE_INFINITY : threshold)),
            false);
    ImportanceDensity.Sample sample =
        ImportanceDensity.of(law, beyond, SUBSET_SIZE, seed, parallel).draw(POINTS, factors, rng);
    double[][] points = sample.points();
    double[] weights = sample.weights();
    List<Prediction> predictions = emulator.predict(points, parallel);
    // The emulator's error is taken to be of one sign all over the tail, which is the worst case.
    double[][] bands =
        predictions.stream().map(own -> band(own, emulator, rng)).toArray(double[][]::new);
    IntFunction<double[]> shifted =
        end -> Arrays.stream(bands).mapToDouble(band -> side * band[end]).toArray();
    double[] central = shifted.apply(1);
    double value = reached(central, weights, tail);
    double squares =
        IntStream.range(0, points.length)
            .mapToDouble(i -> central[i] <= value ? weights[i] * weights[i] : 0)
            .sum();
    double slack = Math.exp(1.96 * Math.min(1, Math.sqrt(squares) / tail));
    double outer = side * reached(shifted.apply(above ? 2 : 0), weights, tail / slack);
    double inner = side * reached(shifted.apply(above ? 0 : 2), weights, tail * slack);
    return new TailQuantile(side * value, Math.min(outer, inner), Math.max(outer, inner));
  }

  /** A run's result if the emulator's error is low, middling or high. */
  private static double[] band(Prediction own, Emulator emulator, UniformRandomProvider rng) {
    if (emulator.isLopsided() && !(own.noiseSd() > own.sdOfMean())) {
      // The extremes of 39 draws are the 2.5% and the 97.5% points, on average.
      double[] draws = DoubleStream.generate(() -> own.draw(rng)).limit(39).sorted().toArray();
      return new double[] {draws[0], draws[19], draws[38]};
    }
    double run = own.mean() + own.noiseSd() * Vectors.normal(1, rng)[0];
    double error = 1.96 * own.sdOfMean();
    return DoubleStream.of(run - error, run, run + error)
        .map(emulator.structure().bounds()::clip)
        .toArray();
  }

  /** The least value that has this much weight at it or below. */
  private static double reached(double[] values, double[] weights, double weight) {
    int[] order = Ranking.ascending(values);
    int rank = 0;
    for (double sum = weights[order[0]]; sum < weight && rank + 1 < order.length; ) {
      sum += weights[order[++rank]];
    }
    return values[order[rank]];
  }
}
