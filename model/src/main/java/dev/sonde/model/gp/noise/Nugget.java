package dev.sonde.model.gp.noise;

import dev.sonde.model.gp.Hyperparameter;
import java.util.List;

/** Noise of the same variance at every point. */
public record Nugget(double variance) implements NoiseModel {
  @Override
  public double varianceAt(double[] point) {
    return variance;
  }

  @Override
  public List<Hyperparameter> hyperparameters() {
    return List.of(Hyperparameter.nugget("nugget"));
  }

  @Override
  public double[] values() {
    return new double[] {variance};
  }

  @Override
  public Nugget withValues(double[] values) {
    return new Nugget(values[0]);
  }

  @Override
  public double[] hyperparameterGradient(double[][] points, double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return new double[] {sum * variance};
  }
}
