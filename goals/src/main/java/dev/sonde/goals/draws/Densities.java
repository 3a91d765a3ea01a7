package dev.sonde.goals.draws;

import dev.sonde.config.text.ChartNumbers;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One quantity's prior and posterior densities, for a chart.
 *
 * @param x where they are given; half of these lie under the posterior, which may be far the
 *     narrower
 */
public record Densities(double[] x, double[] prior, double[] posterior) {
  private static final int POINTS = 160;

  /** From draws of each. */
  public static Densities of(DoubleStream priorDraws, DoubleStream posteriorDraws) {
    double[] prior = priorDraws.sorted().toArray();
    double[] posterior = posteriorDraws.sorted().toArray();
    double[] x = DoubleStream.concat(span(prior, 0.03), span(posterior, 0.0005)).sorted().toArray();
    return new Densities(x, density(prior, x), density(posterior, x));
  }

  private static DoubleStream span(double[] sorted, double tail) {
    double low = sorted[(int) (tail * sorted.length)];
    double high = sorted[sorted.length - 1 - (int) (tail * sorted.length)];
    return IntStream.range(0, POINTS / 2)
        .mapToDouble(i -> low + (high - low) * i / (POINTS / 2.0 - 1));
  }

  /**
   * A Gaussian kernel estimate, with Silverman's width. That goes by the shortest span that holds a
   * quarter of the draws, where the interquartile range would blur two modes into one.
   */
  private static double[] density(double[] sorted, double[] x) {
    int n = sorted.length;
    double quarter =
        IntStream.range(0, n - n / 4)
            .mapToDouble(i -> sorted[i + n / 4] - sorted[i])
            .min()
            .orElseThrow();
    double width = 1.8 * quarter * Math.pow(n, -0.2);
    return ChartNumbers.rounded(
        Arrays.stream(x)
            .map(
                at ->
                    Arrays.stream(sorted)
                            .map(value -> (value - at) / width)
                            .filter(z -> Math.abs(z) < 5)
                            .map(z -> Math.exp(-z * z / 2))
                            .sum()
                        / (n * width * Math.sqrt(2 * Math.PI))));
  }
}
