package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.linalg.RowOps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One {@link KernelFamily} over a group of ordered inputs, each with a length scale and an {@link
 * InputWarp}. A point's features are its warped coordinates, in length scales.
 */
public final class StationaryFactor implements KernelFactor {
  private static final Hyperparameter POWER = Hyperparameter.shape("power", 0.5, 2, 1.8);

  private final KernelFamily family;
  private final int[] inputs;
  private final double[] lengthScales;
  private final InputWarp[] warps;

  /** There is a length scale and a warp's curvature for each of {@code inputs}. */
  public StationaryFactor(
      KernelFamily family, int[] inputs, double[] lengthScales, double[] curvatures) {
    this.family = family;
    this.inputs = inputs.clone();
    this.lengthScales = lengthScales.clone();
    warps = new InputWarp[inputs.length];
    Arrays.setAll(warps, k -> new InputWarp(curvatures[k]));
  }

  /** Over all of the inputs, with none warped. */
  public static StationaryFactor over(KernelFamily family, double[] lengthScales) {
    return new StationaryFactor(
        family,
        IntStream.range(0, lengthScales.length).toArray(),
        lengthScales,
        new double[lengthScales.length]);
  }

  public KernelFamily family() {
    return family;
  }

  public int[] inputs() {
    return inputs.clone();
  }

  public double[] lengthScales() {
    return lengthScales.clone();
  }

  /** Of each input's warp; 0 leaves the input as it is. */
  public double[] curvatures() {
    return Arrays.stream(warps).mapToDouble(InputWarp::curvature).toArray();
  }

  @Override
  public boolean covers(int input) {
    return Arrays.stream(inputs).anyMatch(own -> own == input);
  }

  @Override
  public int width() {
    return inputs.length;
  }

  @Override
  public double[] features(double[] point) {
    double[] scaled = new double[inputs.length];
    for (int k = 0; k < scaled.length; k++) {
      scaled[k] = (warps[k].apply(point[inputs[k]]) - 0.5) / lengthScales[k];
    }
    return scaled;
  }

  @Override
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    family.correlations(columns, count, features, row);
  }

  @Override
  public void addInputGradient(
      double[] point, double[][] columns, double[] weights, double[] gradient) {
    double[] byFeature = FeatureGradient.at(family, features(point), columns, weights);
    for (int k = 0; k < inputs.length; k++) {
      gradient[inputs[k]] += byFeature[k] * warps[k].slope(point[inputs[k]]) / lengthScales[k];
    }
  }

  /** A length scale and a warp for each input in turn, then the family's power if it has one. */
  @Override
  public List<Hyperparameter> hyperparameters() {
    List<Hyperparameter> all = new ArrayList<>();
    for (int input : inputs) {
      all.add(Hyperparameter.lengthScale(input));
      all.add(Hyperparameter.warp(input));
    }
    family.power().ifPresent(power -> all.add(POWER));
    return all;
  }

  @Override
  public double[] values() {
    double[] values = new double[parameterCount()];
    for (int k = 0; k < inputs.length; k++) {
      values[2 * k] = lengthScales[k];
      values[2 * k + 1] = warps[k].curvature();
    }
    family.power().ifPresent(power -> values[values.length - 1] = power);
    return values;
  }

  @Override
  public StationaryFactor withValues(double[] values) {
    double[] lengths = new double[inputs.length];
    double[] curvatures = new double[inputs.length];
    Arrays.setAll(lengths, k -> values[2 * k]);
    Arrays.setAll(curvatures, k -> values[2 * k + 1]);
    KernelFamily shaped =
        family.power().isPresent() ? family.withPower(values[values.length - 1]) : family;
    return new StationaryFactor(shaped, inputs, lengths, curvatures);
  }

  /**
   * The sum is first differentiated by each feature zᵢₖ of each point; length scales and warps then
   * follow by the chain rule, in O(n) each.
   */
  @Override
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights) {
    int n = points.length;
    double[] gradient = new double[parameterCount()];
    double[][] byFeature = FeatureGradient.of(family, columns, correlations, weights);
    double[] slopes = new double[n];
    for (int i = 0; family.power().isPresent() && i < n; i++) {
      for (double[] column : columns) {
        family.powerSlopes(column, i, column[i], slopes);
        gradient[gradient.length - 1] += RowOps.dot(slopes, weights[i], i);
      }
    }
    for (int k = 0; k < inputs.length; k++) {
      double byCurvature = 0;
      for (int i = 0; i < n; i++) {
        byCurvature += byFeature[k][i] * warps[k].curvatureSlope(points[i][inputs[k]]);
      }
      gradient[2 * k] = -RowOps.dot(byFeature[k], columns[k], n);
      gradient[2 * k + 1] = byCurvature / lengthScales[k];
    }
    return gradient;
  }

  @Override
  public StationaryFactor along(int input) {
    int k =
        IntStream.range(0, inputs.length).filter(i -> inputs[i] == input).findFirst().orElseThrow();
    return new StationaryFactor(
        family,
        new int[] {input},
        new double[] {lengthScales[k]},
        new double[] {warps[k].curvature()});
  }

  private int parameterCount() {
    return 2 * inputs.length + (family.power().isPresent() ? 1 : 0);
  }
}
