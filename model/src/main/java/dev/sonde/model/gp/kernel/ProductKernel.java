package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The correlation of a process on the unit cube: the product of its factors. Features, columns and
 * hyper-parameters are the factors' own, one factor after another. A lone factor is called
 * directly, with no copy and no product. Immutable.
 */
public final class ProductKernel {
  private final List<KernelFactor> factors;

  /** Where each factor's features start, and where the last one's end. */
  private final int[] offsets;

  public ProductKernel(List<KernelFactor> factors) {
    if (factors.isEmpty()) {
      throw new IllegalArgumentException("a kernel has no factor");
    }
    this.factors = List.copyOf(factors);
    offsets = new int[factors.size() + 1];
    for (int f = 0; f < factors.size(); f++) {
      offsets[f + 1] = offsets[f] + factors.get(f).width();
    }
  }

  /** One family over all the inputs, with the curvature of each input's {@link InputWarp}. */
  public static ProductKernel stationary(
      KernelFamily family, double[] lengthScales, double[] curvatures) {
    int[] inputs = IntStream.range(0, lengthScales.length).toArray();
    return new ProductKernel(
        List.of(new StationaryFactor(family, inputs, lengthScales, curvatures)));
  }

  /** The same, with no input warped. */
  public static ProductKernel stationary(KernelFamily family, double[] lengthScales) {
    return stationary(family, lengthScales, new double[lengthScales.length]);
  }

  public List<KernelFactor> factors() {
    return factors;
  }

  /**
   * The same correlation between points that differ only in this input, which some factor covers.
   * It may be cheaper.
   */
  public ProductKernel along(int input) {
    return new ProductKernel(
        factors.stream()
            .filter(factor -> factor.covers(input))
            .map(factor -> factor.along(input))
            .toList());
  }

  public double[] features(double[] point) {
    if (factors.size() == 1) {
      return factors.get(0).features(point);
    }
    double[] features = new double[width()];
    for (int f = 0; f < factors.size(); f++) {
      double[] own = factors.get(f).features(point);
      System.arraycopy(own, 0, features, offsets[f], own.length);
    }
    return features;
  }

  /** The factors' {@link KernelFactor#coordinates}, one after another. */
  public double[] coordinates(double[] point) {
    double[] all = factors.get(0).coordinates(point);
    for (int f = 1; f < factors.size(); f++) {
      all = Vectors.join(all, factors.get(f).coordinates(point));
    }
    return all;
  }

  /** The number of features of a point. */
  public int width() {
    return offsets[factors.size()];
  }

  /** The features of these points, an array for each feature. */
  public double[][] columns(double[]... points) {
    double[][] columns = new double[width()][points.length];
    for (int i = 0; i < points.length; i++) {
      double[] features = features(points[i]);
      for (int k = 0; k < features.length; k++) {
        columns[k][i] = features[k];
      }
    }
    return columns;
  }

  /** Those of the columns that belong to one factor. */
  public double[][] columnsOf(int factor, double[][] columns) {
    return Arrays.copyOfRange(columns, offsets[factor], offsets[factor + 1]);
  }

  /**
   * Sets {@code row[j]} to the correlation of a point with point j of the columns, j &lt; count.
   */
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    if (factors.size() == 1) {
      factors.get(0).correlations(columns, count, features, row);
    } else {
      Arrays.fill(row, 0, count, 1);
      multiplyByFactors(f -> true, columns, count, features, row);
    }
  }

  /** As {@link #correlations}, for point i of the columns {@code from}. */
  public void row(double[][] from, int i, double[][] to, int count, double[] row) {
    correlations(to, count, featuresAt(from, i), row);
  }

  static double[] featuresAt(double[][] columns, int i) {
    double[] features = new double[columns.length];
    for (int k = 0; k < features.length; k++) {
      features[k] = columns[k][i];
    }
    return features;
  }

  /** r(x, x), which is 1 unless the process is larger in one place. */
  public double variance(double[] features) {
    return factors.size() == 1 ? factors.get(0).variance(features) : 1;
  }

  /** The same, for point i of the columns. */
  public double variance(double[][] columns, int i) {
    return factors.get(0).hasUnitVariance() ? 1 : variance(featuresAt(columns, i));
  }

  /** See {@link KernelFactor#siblings}; only a lone factor has any. */
  public List<int[]> siblings(double[][] columns) {
    return factors.size() == 1 ? factors.get(0).siblings(columns) : List.of();
  }

  /** ∂r(x, x)/∂x. */
  public double[] varianceGradient(double[] point) {
    double[] gradient = new double[point.length];
    factors.get(0).addVarianceGradient(point, gradient);
    return gradient;
  }

  /** The lower triangle of the correlation matrix of these points. */
  public double[][] triangle(double[][] columns) {
    double[][] rows = new double[columns[0].length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[i + 1];
      row(columns, i, columns, i, rows[i]);
      rows[i][i] = variance(columns, i);
    }
    return rows;
  }

  /** Σⱼ weightsⱼ ∂r(x, xⱼ)/∂x, where xⱼ is point j of the columns. */
  public double[] inputGradient(double[] point, double[][] columns, double[] weights) {
    double[] gradient = new double[point.length];
    double[] features = features(point);
    for (int f = 0; f < factors.size(); f++) {
      int own = f;
      double[] timesOthers = weights.clone();
      multiplyByFactors(other -> other != own, columns, weights.length, features, timesOthers);
      factors.get(f).addInputGradient(point, columnsOf(f, columns), timesOthers, gradient);
    }
    return gradient;
  }

  public List<Hyperparameter> hyperparameters() {
    return factors.stream().flatMap(factor -> factor.hyperparameters().stream()).toList();
  }

  /** The value of each of {@link #hyperparameters}. */
  public double[] values() {
    return factors.stream().map(KernelFactor::values).flatMapToDouble(Arrays::stream).toArray();
  }

  public ProductKernel withValues(double[] values) {
    List<KernelFactor> changed = new ArrayList<>();
    int from = 0;
    for (KernelFactor factor : factors) {
      int to = from + factor.values().length;
      changed.add(factor.withValues(Arrays.copyOfRange(values, from, to)));
      from = to;
    }
    return new ProductKernel(changed);
  }

  /**
   * As {@link KernelFactor#hyperparameterGradient}. Each factor's weights are multiplied by the
   * other factors, rather than the product divided by its own, which may be zero.
   *
   * @param triangle the {@link #triangle} of the columns; its diagonal is not read
   */
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] triangle, double[][] weights) {
    if (factors.size() == 1) {
      return factors.get(0).hyperparameterGradient(points, columns, triangle, weights);
    }
    double[][][] byFactor = new double[factors.size()][][];
    Arrays.setAll(
        byFactor, f -> new ProductKernel(List.of(factors.get(f))).triangle(columnsOf(f, columns)));
    double[] gradient = new double[0];
    for (int f = 0; f < factors.size(); f++) {
      double[][] timesOthers = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
      for (int other = 0; other < factors.size(); other++) {
        for (int i = 0; other != f && i < points.length; i++) {
          RowOps.multiply(timesOthers[i], byFactor[other][i], i);
        }
      }
      gradient =
          Vectors.join(
              gradient,
              factors
                  .get(f)
                  .hyperparameterGradient(points, columnsOf(f, columns), byFactor[f], timesOthers));
    }
    return gradient;
  }

  private void multiplyByFactors(
      IntPredicate included, double[][] columns, int count, double[] features, double[] row) {
    double[] own = new double[count];
    for (int f = 0; f < factors.size(); f++) {
      if (included.test(f)) {
        factors
            .get(f)
            .correlations(
                columnsOf(f, columns),
                count,
                Arrays.copyOfRange(features, offsets[f], offsets[f + 1]),
                own);
        RowOps.multiply(row, own, count);
      }
    }
  }
}
