package dev.sonde.model.space;

import dev.sonde.model.linalg.Cholesky;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The map from independent standard normal variables to points that follow the inputs' joint law
 * (the Nataf transform). A quantile may take a root search, so each is tabulated.
 */
public final class NormalScores {
  /** Beyond this, Φ is 1 in double precision. */
  public static final double REACH = 8;

  private static final int STEPS = 4096;
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private final InputSpace space;
  private final int[] correlated;
  private final Cholesky factor;

  /** By input, the unit coordinate at even steps of the score. */
  private final double[][] tables;

  public NormalScores(InputSpace space) {
    this.space = space;
    correlated = space.copula().members();
    factor = space.copula().factor(correlated);
    tables =
        space.inputs().stream()
            .map(
                input ->
                    IntStream.rangeClosed(0, STEPS)
                        .mapToDouble(i -> exactly(input, REACH * (2.0 * i / STEPS - 1)))
                        .toArray())
            .toArray(double[][]::new);
  }

  private static double exactly(Input input, double score) {
    return input.unitQuantile(NORMAL.cumulativeProbability(score));
  }

  /** Φ⁻¹, within ± {@link #REACH}. */
  public static double of(double probability) {
    return Math.max(
        -REACH,
        Math.min(
            REACH, NORMAL.inverseCumulativeProbability(Math.max(0, Math.min(1, probability)))));
  }

  public InputSpace space() {
    return space;
  }

  public int dimension() {
    return tables.length;
  }

  /** Each input's own score, with the correlations. */
  public double[] correlate(double[] independent) {
    double[] scores = independent.clone();
    double[] mixed =
        factor.times(Arrays.stream(correlated).mapToDouble(k -> independent[k]).toArray());
    for (int m = 0; m < mixed.length; m++) {
      scores[correlated[m]] = mixed[m];
    }
    return scores;
  }

  public double[] point(double[] independent) {
    double[] point = correlate(independent);
    for (int k = 0; k < point.length; k++) {
      double score = Math.max(-REACH, Math.min(REACH, point[k]));
      double place = (score / REACH + 1) * STEPS / 2;
      int below = Math.min(STEPS - 1, (int) place);
      double rise = tables[k][below + 1] - tables[k][below];
      Input input = space.inputs().get(k);
      point[k] =
          rise != 0 && input.levels().isPresent()
              ? exactly(input, score)
              : tables[k][below] + (place - below) * rise;
    }
    return point;
  }

  public double[][] points(double[][] independent) {
    return Arrays.stream(independent).map(this::point).toArray(double[][]::new);
  }

  /** Each input's own score at a point, to a step of the table. A level has the one nearest 0. */
  public double[] scores(double[] point) {
    double[] scores = new double[point.length];
    for (int k = 0; k < point.length; k++) {
      int side = point[k] > tables[k][STEPS / 2] ? 1 : -1;
      int tooFew = -1;
      int enough = STEPS / 2;
      while (enough - tooFew > 1) {
        int middle = (tooFew + enough) / 2;
        if (side * (tables[k][STEPS / 2 + side * middle] - point[k]) >= 0) {
          enough = middle;
        } else {
          tooFew = middle;
        }
      }
      scores[k] = side * REACH * 2 * enough / STEPS;
    }
    return scores;
  }

  /** The one of these independent scores that is nearest the medians. */
  public static double[] likeliest(double[][] scores) {
    return scores[Points.nearest(new double[scores[0].length], scores)];
  }
}
