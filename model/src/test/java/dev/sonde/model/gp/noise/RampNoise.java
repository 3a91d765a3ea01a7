package dev.sonde.model.gp.noise;

import dev.sonde.model.gp.Hyperparameter;
import java.util.List;

/**
 * Noise that no release has, to prove the seam: log-linear in the first input, between its ends.
 */
public record RampNoise(double left, double right) implements NoiseModel {
  @Override
  public double varianceAt(double[] point) {
    return left * Math.pow(right / left, point[0]);
  }

  @Override
  public List<Hyperparameter> hyperparameters() {
    return List.of(Hyperparameter.nugget("left"), Hyperparameter.nugget("right"));
  }

  @Override
  public double[] values() {
    return new double[] {left, right};
  }

  @Override
  public RampNoise withValues(double[] values) {
    return new RampNoise(values[0], values[1]);
  }

  @Override
  public double[] hyperparameterGradient(double[][] points, double[] weights) {
    double[] gradient = new double[2];
    for (int i = 0; i < points.length; i++) {
      double weighted = weights[i] * varianceAt(points[i]);
      gradient[0] += weighted * (1 - points[i][0]);
      gradient[1] += weighted * points[i][0];
    }
    return gradient;
  }
}
