package dev.sonde.goals.invert.problem;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import org.apache.commons.rng.UniformRandomProvider;

/** N(mean, LLᵀ), and the map to the coordinates z = L⁻¹(x − mean) in which it is standard. */
public record MultivariateNormal(double[] mean, Cholesky factor) {
  public double[] whiten(double[] x) {
    return factor.solveLower(Vectors.minus(x, mean));
  }

  public double[] colour(double[] z) {
    return Vectors.plus(factor.times(z), 1, mean);
  }

  public double[] draw(UniformRandomProvider rng) {
    return colour(Vectors.normal(mean.length, rng));
  }

  /** Up to a constant of the dimension. */
  public double logDensity(double[] x) {
    return -(Vectors.square(whiten(x)) + factor.logDeterminant()) / 2;
  }

  public double covariance(int k, int l) {
    return Vectors.dot(factor.row(k), factor.row(l));
  }
}
