package dev.sonde.model.mcmc;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A density on the unit cube, for a sampler that needs no gradient. Annealing starts from the
 * uniform law.
 */
public final class CubeTarget implements AnnealingTarget {
  private final double[] lower;
  private final double[] upper;
  private final ToDoubleFunction<double[]> logDensity;

  public CubeTarget(int dimension, ToDoubleFunction<double[]> logDensity) {
    this.logDensity = logDensity;
    lower = new double[dimension];
    upper = new double[dimension];
    Arrays.fill(upper, 1);
  }

  @Override
  public double[] drawStart(UniformRandomProvider rng) {
    return rng.doubles(lower.length).toArray();
  }

  @Override
  public double logStart(double[] position) {
    return 0;
  }

  @Override
  public double[] lower() {
    return lower;
  }

  @Override
  public double[] upper() {
    return upper;
  }

  @Override
  public double at(double[] position) {
    return logDensity.applyAsDouble(position);
  }

  @Override
  public double at(double[] position, double[] gradient) {
    throw new UnsupportedOperationException("this density has no gradient");
  }
}
