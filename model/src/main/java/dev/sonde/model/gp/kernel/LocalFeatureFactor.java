package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A stationary background, plus a finer process that lives in a {@link LocalWindow}: r = r₀(x, x′)
 * + A(x)A(x′)ρ(u − u′), where u is a point's offset from the window in the feature's length scales.
 * It is a composite process in the sense of Ba and Joseph (2012).
 *
 * <p>A point's features are the background's, then u, then A.
 */
public record LocalFeatureFactor(StationaryFactor background, LocalWindow window)
    implements KernelFactor {
  @Override
  public boolean covers(int input) {
    return true;
  }

  @Override
  public int width() {
    return 2 * inputs() + 1;
  }

  @Override
  public double[] features(double[] point) {
    double[] offsets = window.offsets(point);
    return Vectors.join(
        Vectors.join(background.features(point), Vectors.times(fineness(), offsets)),
        window.amplitude(offsets));
  }

  @Override
  public double[] coordinates(double[] point) {
    return background.features(point);
  }

  @Override
  public boolean hasUnitVariance() {
    return false;
  }

  @Override
  public double variance(double[] features) {
    return 1 + features[2 * inputs()] * features[2 * inputs()];
  }

  @Override
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    int d = inputs();
    background.correlations(columns, count, Arrays.copyOf(features, d), row);
    double[] fine = new double[count];
    background
        .family()
        .correlations(fineColumns(columns), count, Arrays.copyOfRange(features, d, 2 * d), fine);
    RowOps.multiply(fine, columns[2 * d], count);
    RowOps.addScaled(row, features[2 * d], fine, count);
  }

  @Override
  public void addInputGradient(
      double[] point, double[][] columns, double[] weights, double[] gradient) {
    int n = weights.length;
    background.addInputGradient(point, columns, weights, gradient);
    double[] offsets = window.offsets(point);
    double[] u = Vectors.times(fineness(), offsets);
    double[] scaled = Vectors.times(window.amplitude(offsets), weights);
    RowOps.multiply(scaled, columns[2 * inputs()], n);
    double[] fine = new double[n];
    background.family().correlations(fineColumns(columns), n, u, fine);
    double byAmplitude = RowOps.dot(scaled, fine, n) * window.decay(offsets);
    double[] byU = FeatureGradient.at(background.family(), u, fineColumns(columns), scaled);
    for (int k = 0; k < offsets.length; k++) {
      gradient[k] +=
          (byU[k] * fineness() + byAmplitude * offsets[k]) * Math.exp(-window.logRadii()[k]);
    }
  }

  @Override
  public void addVarianceGradient(double[] point, double[] gradient) {
    double[] offsets = window.offsets(point);
    double factor = 2 * Math.pow(window.amplitude(offsets), 2) * window.decay(offsets);
    for (int k = 0; k < offsets.length; k++) {
      gradient[k] += factor * offsets[k] * Math.exp(-window.logRadii()[k]);
    }
  }

  /** The background's, then the window's. */
  @Override
  public List<Hyperparameter> hyperparameters() {
    return Stream.concat(
            background.hyperparameters().stream(), LocalWindow.hyperparameters(inputs()).stream())
        .toList();
  }

  @Override
  public double[] values() {
    return Vectors.join(background.values(), window.values());
  }

  @Override
  public LocalFeatureFactor withValues(double[] values) {
    int split = values.length - width() - 2;
    return new LocalFeatureFactor(
        background.withValues(Arrays.copyOf(values, split)),
        LocalWindow.of(Arrays.copyOfRange(values, split, values.length)));
  }

  @Override
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights) {
    int d = inputs();
    double[] amplitudes = columns[2 * d];
    double[][] fineColumns = fineColumns(columns);
    double[][] fine = new double[points.length][];
    double[][] coarse = new double[points.length][];
    double[][] fineWeights = new double[points.length][];
    double[] byLogAmplitude = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      fine[i] = new double[i];
      coarse[i] = new double[i];
      background
          .family()
          .correlations(fineColumns, i, ProductKernel.featuresAt(fineColumns, i), fine[i]);
      background.correlations(
          columns, i, Arrays.copyOf(ProductKernel.featuresAt(columns, i), d), coarse[i]);
      fineWeights[i] = Vectors.times(amplitudes[i], weights[i]);
      RowOps.multiply(fineWeights[i], amplitudes, i + 1);
      byLogAmplitude[i] = fineWeights[i][i];
    }
    double[][] byU = FeatureGradient.of(background.family(), fineColumns, fine, fineWeights);
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        byLogAmplitude[i] += fineWeights[i][j];
        byLogAmplitude[j] += fineWeights[i][j];
      }
    }
    return Vectors.join(
        background.hyperparameterGradient(points, Arrays.copyOf(columns, d), coarse, weights),
        windowGradient(points, byU, byLogAmplitude));
  }

  /** By the chain rule, from the derivatives by each point's u and ln A. */
  private double[] windowGradient(double[][] points, double[][] byU, double[] byLogAmplitude) {
    int d = inputs();
    double fineness = fineness();
    double[] gradient = new double[2 * d + 3];
    for (int i = 0; i < points.length; i++) {
      double[] offsets = window.offsets(points[i]);
      double decay = byLogAmplitude[i] * window.decay(offsets);
      for (int k = 0; k < d; k++) {
        double byOffset = byU[k][i] * fineness + decay * offsets[k];
        gradient[k] -= byOffset * Math.exp(-window.logRadii()[k]);
        gradient[d + k] -= byOffset * offsets[k];
        gradient[2 * d + 2] -= byU[k][i] * fineness * offsets[k];
      }
      gradient[2 * d] += byLogAmplitude[i];
      gradient[2 * d + 1] += byLogAmplitude[i] * window.tailSlope(offsets);
    }
    return gradient;
  }

  /** Only the background is a product over the inputs, so it stands for the whole. */
  @Override
  public KernelFactor along(int input) {
    return background.along(input);
  }

  private int inputs() {
    return background.width();
  }

  private double fineness() {
    return Math.exp(-window.logDetail());
  }

  private double[][] fineColumns(double[][] columns) {
    return Arrays.copyOfRange(columns, inputs(), 2 * inputs());
  }
}
