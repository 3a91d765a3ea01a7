package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import java.util.List;

/**
 * One factor of a {@link ProductKernel}: a correlation over one input or a group of inputs, with
 * the parameters that shape it. Between a point and itself it is {@link #variance}. Immutable.
 *
 * <p>A factor turns each point into features once, such as coordinates in length scales, and
 * correlates those. The features of many points are held as columns, an array for each feature, so
 * that loops over the points vectorise.
 */
public interface KernelFactor {
  /** Whether this input is one of the factor's. */
  boolean covers(int input);

  /** The number of features of a point; at least 1. */
  int width();

  /** The point has all the inputs, of which the factor reads its own. */
  double[] features(double[] point);

  /**
   * Sets {@code row[j]} to the correlation of a point with point j of the columns, j &lt; count.
   */
  void correlations(double[][] columns, int count, double[] features, double[] row);

  /**
   * Adds Σⱼ weightsⱼ ∂r(x, xⱼ)/∂x to the gradient, at the factor's own inputs. An input without an
   * order adds nothing.
   */
  void addInputGradient(double[] point, double[][] columns, double[] weights, double[] gradient);

  /** The point in a space where those that it is most correlated with are about the nearest. */
  default double[] coordinates(double[] point) {
    return features(point);
  }

  /** r(x, x). A factor for which it is not 1 must be its kernel's only one. */
  default double variance(double[] features) {
    return 1;
  }

  /** Whether {@link #variance} is 1 everywhere. */
  default boolean hasUnitVariance() {
    return true;
  }

  /** Adds ∂r(x, x)/∂x to the gradient. */
  default void addVarianceGradient(double[] point, double[] gradient) {}

  /** Groups of these points that leave-one-out is to leave out together. */
  default List<int[]> siblings(double[][] columns) {
    return List.of();
  }

  /** Those that a fit may estimate. */
  List<Hyperparameter> hyperparameters();

  /** The value of each of {@link #hyperparameters}. */
  double[] values();

  KernelFactor withValues(double[] values);

  /**
   * Σ weightsᵢⱼ ∂r(xᵢ, xⱼ)/∂θ over the pairs j &lt; i, for the coordinate θ of each
   * hyper-parameter. Where r(x, x) depends on θ, the pairs j = i count half.
   *
   * @param correlations this factor's r(xᵢ, xⱼ), for j &lt; i
   * @param weights may be overwritten
   */
  double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights);

  /** The same correlation between points that differ only in this input; it may be cheaper. */
  default KernelFactor along(int input) {
    return this;
  }
}
