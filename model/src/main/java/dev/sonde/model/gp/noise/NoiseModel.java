package dev.sonde.model.gp.noise;

import dev.sonde.model.gp.Hyperparameter;
import java.util.List;

/**
 * The variance of a run about the process at each point, as a ratio to the process variance. The
 * noises of different runs are independent. Immutable.
 */
public interface NoiseModel {
  double varianceAt(double[] point);

  /** Those that a fit may estimate. */
  List<Hyperparameter> hyperparameters();

  /** The value of each of {@link #hyperparameters}. */
  double[] values();

  NoiseModel withValues(double[] values);

  /** Σᵢ weightsᵢ ∂varianceAt(pointsᵢ)/∂θ, for the coordinate θ of each hyper-parameter. */
  double[] hyperparameterGradient(double[][] points, double[] weights);
}
