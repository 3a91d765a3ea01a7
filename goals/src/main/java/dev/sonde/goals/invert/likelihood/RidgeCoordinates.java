package dev.sonde.goals.invert.likelihood;

import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Coordinates that follow an observation's ridge, taken from the slopes at one anchor. A whitened
 * position is t + Bᵀn, where the rows of B are the directions that the measurements pin down, and t
 * is free. The coordinates do not depend on where the observation is now, so moves made in them
 * have exact acceptance ratios however badly they fit the ridge.
 */
public final class RidgeCoordinates {
  /** A direction is pinned if the measurements have this many times the precision of the prior. */
  private static final double PINNED = 3;

  private static final int MOST_STEPS = 8;

  /** In whitened units. */
  private static final double LONGEST_STEP = 2;

  /** The last step's square, in widths of the ridge; the error after it is far smaller. */
  private static final double CLOSE = 16;

  private static final double MARGIN = 0.1;

  private final MultivariateNormal law;
  private final double[] widths;
  private final double[][] basis;
  private final double[][] slopes;
  private final double[] start;

  /** The most probable n given some t, and the Cholesky factor of the precision of n there. */
  public record ConditionalMode(double[] n, Cholesky precision) {}

  /** {@code law} whitens positions, and {@code widths} the measurements. */
  public RidgeCoordinates(
      MultivariateNormal law, ObservationLikelihood.Anchor anchor, double[] widths) {
    this.law = law;
    this.widths = widths;
    double[][] whitened = new double[widths.length][];
    for (int o = 0; o < widths.length; o++) {
      whitened[o] = Vectors.times(1 / widths[o], law.factor().transposedTimes(anchor.slopes()[o]));
    }
    basis = pinned(whitened.clone(), anchor.x().length);
    slopes = new double[widths.length][];
    for (int o = 0; o < widths.length; o++) {
      slopes[o] = across(whitened[o]);
    }
    start = across(law.whiten(anchor.x()));
  }

  /** Gram–Schmidt, the longest row first. */
  private static double[][] pinned(double[][] rows, int dimension) {
    List<double[]> basis = new ArrayList<>();
    while (basis.size() < dimension) {
      double[] longest = rows[0];
      for (double[] row : rows) {
        longest = Vectors.square(row) > Vectors.square(longest) ? row : longest;
      }
      if (!(Vectors.square(longest) > PINNED)) {
        break;
      }
      for (double[] earlier : basis) { // Again, since the rows can be very long.
        longest = Vectors.plus(longest, -Vectors.dot(longest, earlier), earlier);
      }
      double[] direction = Vectors.times(1 / Math.sqrt(Vectors.square(longest)), longest);
      basis.add(direction);
      for (int o = 0; o < rows.length; o++) {
        rows[o] = Vectors.plus(rows[o], -Vectors.dot(rows[o], direction), direction);
      }
    }
    return basis.toArray(new double[0][]);
  }

  /** The number of pinned directions. */
  public int rank() {
    return basis.length;
  }

  /** The pinned coordinates n of a whitened position. */
  public double[] across(double[] z) {
    return Vectors.apply(basis, z);
  }

  /** The free part t of a whitened position. */
  public double[] along(double[] z) {
    return whitened(z, Vectors.times(-1, across(z)));
  }

  public double[] whitened(double[] t, double[] n) {
    return Vectors.plusRows(t, basis, n);
  }

  /** The factor of the precision across the ridge at the anchor. */
  public Optional<Cholesky> precision() {
    return Cholesky.ofRidge(slopes, rank());
  }

  /**
   * The mode of n given t, by Gauss–Newton with Broyden's updates. Empty if that leaves the box or
   * does not settle.
   */
  public Optional<ConditionalMode> conditionalMode(
      double[] t, UnaryOperator<double[]> residualsAt) {
    double[][] jacobian = slopes.clone();
    double[] n = start;
    double[] step = new double[0];
    double[] before = new double[0];
    for (int i = 0; i < MOST_STEPS; i++) {
      double[] x = law.colour(whitened(t, n));
      if (!Points.nearCube(x, i == 0 ? 1 : MARGIN)) {
        break;
      }
      double[] residuals = rank() == 0 ? new double[widths.length] : residualsAt.apply(x);
      for (int o = 0; o < residuals.length; o++) {
        residuals[o] /= widths[o];
        if (i > 0) {
          double secantError = before[o] - residuals[o] - Vectors.dot(jacobian[o], step);
          jacobian[o] = Vectors.plus(jacobian[o], secantError / Vectors.square(step), step);
        }
      }
      Optional<Cholesky> precision = Cholesky.ofRidge(jacobian, rank());
      if (precision.isEmpty()) {
        break;
      }
      double[] gradient =
          precision.get().solveLower(Vectors.plusRows(Vectors.times(-1, n), jacobian, residuals));
      step = precision.get().solveUpper(gradient);
      if (Vectors.square(gradient) < CLOSE) {
        return Optional.of(new ConditionalMode(Vectors.plus(n, 1, step), precision.get()));
      }
      step = Vectors.times(Math.min(1, LONGEST_STEP / Math.sqrt(Vectors.square(step))), step);
      n = Vectors.plus(n, 1, step);
      before = residuals;
    }
    return Optional.empty();
  }
}
