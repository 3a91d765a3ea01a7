package dev.sonde.model.gp.kernel;

import java.util.OptionalDouble;

/**
 * The shape ρ of a {@link StationaryFactor}: r(x, x′) = Πₖ ρ(zₖ − z′ₖ), where z is x in units of
 * its length scales. Methods take all the inputs and a whole row at once, so that their loops
 * vectorise and one exponential serves every input.
 */
public interface KernelFamily {
  /** As the study file spells it. */
  String name();

  /** Sets {@code row[j]} to r(point, j) for j below {@code count}; point j is columns[·][j]. */
  void correlations(double[][] columns, int count, double[] point, double[] row);

  /** Sets {@code slopes[j]} to (ln ρ)′(z − column[j]) for j below {@code count}. */
  void logSlopes(double[] column, int count, double z, double[] slopes);

  /** The exponent, for a kernel that has one to estimate. */
  default OptionalDouble power() {
    return OptionalDouble.empty();
  }

  default KernelFamily withPower(double power) {
    return this;
  }

  /** As {@link #logSlopes}, for ∂ ln ρ / ∂power. */
  default void powerSlopes(double[] column, int count, double z, double[] slopes) {
    throw new UnsupportedOperationException(name() + " has no power");
  }
}
