package dev.sonde.model.fitting;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Noise whose logarithm is a cubic in the output's mean m, scaled to [0, 1]: the nugget times exp Σ
 * θₖPₖ(2m − 1), with Legendre's polynomials. It has so few parameters that they can be climbed
 * together with the length scales.
 */
record VarianceFunction(ToDoubleFunction<double[]> mean, double[] values) implements NoiseModel {
  /** The prior's standard deviation of each θ. */
  private static final double[] SDS = {2.5, 2.5, 1};

  /** With this noise at every point. */
  static VarianceFunction constant(ToDoubleFunction<double[]> mean, double nugget) {
    return new VarianceFunction(mean, Vectors.join(new double[] {nugget}, new double[SDS.length]));
  }

  @Override
  public double varianceAt(double[] point) {
    return values[0] * factorAt(point);
  }

  double factorAt(double[] point) {
    return Math.exp(Vectors.dot(Arrays.copyOfRange(values, 1, values.length), polynomials(point)));
  }

  private double[] polynomials(double[] point) {
    double t = 2 * Math.max(0, Math.min(1, mean.applyAsDouble(point))) - 1;
    return new double[] {t, (3 * t * t - 1) / 2, t * (5 * t * t - 3) / 2};
  }

  @Override
  public List<Hyperparameter> hyperparameters() {
    return Stream.concat(
            Stream.of(Hyperparameter.nugget("nugget")),
            IntStream.range(0, SDS.length)
                .mapToObj(k -> Hyperparameter.normal("noise degree " + (k + 1), 0, 0, SDS[k])))
        .toList();
  }

  @Override
  public VarianceFunction withValues(double[] others) {
    return new VarianceFunction(mean, others);
  }

  @Override
  public double[] hyperparameterGradient(double[][] points, double[] weights) {
    double[] gradient = new double[values.length];
    for (int i = 0; i < points.length; i++) {
      double[] terms = Vectors.join(new double[] {1}, polynomials(points[i]));
      RowOps.addScaled(gradient, weights[i] * varianceAt(points[i]), terms, terms.length);
    }
    return gradient;
  }
}
