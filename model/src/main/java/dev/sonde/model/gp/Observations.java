package dev.sonde.model.gp;

import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a process is conditioned on: a value at each point, which may be the mean of repeated runs.
 * The repeats then cost nothing (Binois, Gramacy and Ludkovski, 2018).
 *
 * @param counts how many runs each value is the mean of
 * @param squares their sum of squares about that mean
 * @param noiseFactors multiply the noise model's variance at each point
 * @param extraVariances known errors of the values beside the noise, as ratios to the process
 *     variance
 */
public record Observations(
    double[][] points,
    double[] values,
    int[] counts,
    double[] squares,
    double[] noiseFactors,
    double[] extraVariances) {

  /** One run at each point. */
  public static Observations of(double[][] points, double[] values) {
    int[] counts = new int[values.length];
    Arrays.fill(counts, 1);
    return of(points, values, counts, new double[values.length]);
  }

  public static Observations of(
      double[][] points, double[] values, int[] counts, double[] squares) {
    double[] ones = new double[values.length];
    Arrays.fill(ones, 1);
    return new Observations(points, values, counts, squares, ones, new double[values.length]);
  }

  /** Values whose errors have these variances, beside any noise. */
  public static Observations uncertain(double[][] points, double[] values, double[] variances) {
    Observations plain = of(points, values);
    return new Observations(
        points, values, plain.counts, plain.squares, plain.noiseFactors, variances);
  }

  public Observations withNoiseFactors(double[] factors) {
    return new Observations(points, values, counts, squares, factors, extraVariances);
  }

  public Observations subset(int[] kept) {
    return new Observations(
        Points.pick(points, kept),
        Vectors.pick(values, kept),
        Arrays.stream(kept).map(i -> counts[i]).toArray(),
        Vectors.pick(squares, kept),
        Vectors.pick(noiseFactors, kept),
        Vectors.pick(extraVariances, kept));
  }

  /** These, then the others. */
  public Observations join(Observations others) {
    return new Observations(
        Points.join(points, others.points),
        Vectors.join(values, others.values),
        IntStream.concat(Arrays.stream(counts), Arrays.stream(others.counts)).toArray(),
        Vectors.join(squares, others.squares),
        Vectors.join(noiseFactors, others.noiseFactors),
        Vectors.join(extraVariances, others.extraVariances));
  }

  public int size() {
    return values.length;
  }
}
