package dev.sonde.model.gp.noise;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.space.Fidelity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A nugget for each level of fidelity, since a coarse mesh is often rougher than a fine one. */
public record LevelNoise(Fidelity fidelity, double[] values) implements NoiseModel {
  public static LevelNoise of(Fidelity fidelity, double variance) {
    double[] values = new double[fidelity.levels()];
    Arrays.fill(values, variance);
    return new LevelNoise(fidelity, values);
  }

  @Override
  public double varianceAt(double[] point) {
    return values[fidelity.levelOf(point)];
  }

  @Override
  public List<Hyperparameter> hyperparameters() {
    return IntStream.range(0, values.length)
        .mapToObj(Hyperparameter.nugget("nugget")::inPart)
        .toList();
  }

  @Override
  public LevelNoise withValues(double[] others) {
    return new LevelNoise(fidelity, others);
  }

  @Override
  public double[] hyperparameterGradient(double[][] points, double[] weights) {
    double[] gradient = new double[values.length];
    for (int i = 0; i < points.length; i++) {
      gradient[fidelity.levelOf(points[i])] += weights[i] * varianceAt(points[i]);
    }
    return gradient;
  }
}
