package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import java.util.List;

/**
 * A factor that no release has, to prove the seam: an input with two unordered levels, 0 and 1,
 * whose outputs have this correlation. It may be zero or negative.
 */
public record LevelsFactor(int input, double correlation) implements KernelFactor {
  @Override
  public boolean covers(int other) {
    return other == input;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public double[] features(double[] point) {
    return new double[] {Math.rint(point[input])};
  }

  @Override
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    for (int j = 0; j < count; j++) {
      row[j] = columns[0][j] == features[0] ? 1 : correlation;
    }
  }

  @Override
  public void addInputGradient(
      double[] point, double[][] columns, double[] weights, double[] gradient) {
    // Levels have no order, so there is no slope.
  }

  @Override
  public List<Hyperparameter> hyperparameters() {
    return List.of(Hyperparameter.shape("level correlation", -0.99, 0.99, 0));
  }

  @Override
  public double[] values() {
    return new double[] {correlation};
  }

  @Override
  public LevelsFactor withValues(double[] values) {
    return new LevelsFactor(input, values[0]);
  }

  @Override
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights) {
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        sum += columns[0][i] == columns[0][j] ? 0 : weights[i][j];
      }
    }
    return new double[] {sum};
  }
}
