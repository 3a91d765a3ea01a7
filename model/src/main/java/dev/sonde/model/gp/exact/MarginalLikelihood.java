package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Correlation;
import dev.sonde.model.gp.kernel.InputWarp;
import dev.sonde.model.gp.kernel.Kernel;
import dev.sonde.model.linalg.RowOps;
import java.util.Optional;

/**
 * The log-likelihood of one {@link Correlation}, up to a term in the numbers of runs and trend
 * functions alone:
 *
 * <ul>
 *   <li>σ² known: −½ ln |K| − S / 2σ²
 *   <li>profiled: −½ ln |K| − (n/2) ln S
 *   <li>integrated: −½ ln |K| − ½ ln |FᵀK⁻¹F| − ((n − p)/2) ln S
 * </ul>
 */
public final class MarginalLikelihood {

  /** Keeps ln S finite where the trend alone fits the values, whose spread is about 1. */
  private static final double LEAST_SQUARES = 1e-24;

  private final Kriging kriging;
  private final ProcessVariance variance;
  private final double[][] points;
  private final double[][] columns;
  private final double[][] triangle;

  /** The derivatives by each hyper-parameter. */
  public record Gradient(
      double[] logLengthScales, double[] warps, double logNugget, double power) {}

  private MarginalLikelihood(
      Kriging kriging,
      ProcessVariance variance,
      double[][] points,
      double[][] columns,
      double[][] triangle) {
    this.kriging = kriging;
    this.variance = variance;
    this.points = points;
    this.columns = columns;
    this.triangle = triangle;
  }

  /** Empty where K cannot be factorised. */
  public static Optional<MarginalLikelihood> of(
      Correlation correlation,
      Trend trend,
      ProcessVariance variance,
      double[][] points,
      double[] values) {
    double[][] columns = correlation.columns(points);
    double[][] triangle = correlation.triangle(columns);
    return Kriging.factorise(correlation, trend, points, values, columns, triangle)
        .map(kriging -> new MarginalLikelihood(kriging, variance, points, columns, triangle));
  }

  public double value() {
    double logDeterminant = kriging.factor().logDeterminant();
    if (variance instanceof ProcessVariance.Known known) {
      return -0.5 * (logDeterminant + squares() / known.value());
    }
    return -0.5
        * (logDeterminant
            + (integrated() ? kriging.trendLogDeterminant() : 0)
            + exponent() * Math.log(squares()));
  }

  /**
   * dℓ = ½ Σᵢⱼ Wᵢⱼ dKᵢⱼ, where W = aaᵀ/σ̂² − P and a = Py (K⁻¹ stands for P unless integrated). The
   * sum is first taken as a pull on each scaled coordinate zᵢₖ of each run; length scales and warps
   * then follow by the chain rule.
   */
  public Gradient gradient() {
    Correlation correlation = kriging.correlation();
    Kernel kernel = correlation.kernel();
    int n = points.length;
    double[][] sensitivity = sensitivity();
    double[][] pulls = new double[columns.length][n];
    double[] slopes = new double[n];
    double trace = 0;
    double power = 0;
    for (int i = 0; i < n; i++) {
      double[] row = sensitivity[i];
      trace += row[i];
      multiply(row, triangle[i], i);
      for (int k = 0; k < columns.length; k++) {
        kernel.logSlopes(columns[k], i, columns[k][i], slopes);
        pulls[k][i] += RowOps.dot(slopes, row, i);
        subtractProducts(pulls[k], slopes, row, i);
        if (kernel.power().isPresent()) {
          kernel.powerSlopes(columns[k], i, columns[k][i], slopes);
          power += RowOps.dot(slopes, row, i);
        }
      }
    }
    double[] lengths = new double[columns.length];
    double[] warps = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      InputWarp warp = new InputWarp(correlation.warps()[k]);
      lengths[k] = -RowOps.dot(pulls[k], columns[k], n);
      for (int i = 0; i < n; i++) {
        warps[k] += pulls[k][i] * warp.curvatureSlope(points[i][k]);
      }
      warps[k] /= correlation.lengthScales()[k];
    }
    return new Gradient(lengths, warps, 0.5 * trace * correlation.nugget(), power);
  }

  /**
   * ½ ln |I|, where I is the Fisher information on ln σ² and the log length scales once the trend
   * is integrated out: the reference prior (Paulo, 2005). With Wₖ = (∂K/∂ln ℓₖ)P, its elements are
   * n − p, tr Wₖ and tr WₖWₗ. Costs a matrix product per input.
   */
  public double logReferencePrior() {
    return ReferencePrior.logDensity(kriging, columns, triangle);
  }

  /** The lower triangle of W. */
  private double[][] sensitivity() {
    double[][] rows = kriging.factor().inverse();
    double[] a = kriging.weights();
    double[][] directions = integrated() ? kriging.trendDirections() : new double[0][];
    double precision =
        variance instanceof ProcessVariance.Known known
            ? 1 / known.value()
            : exponent() / squares();
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double scale = precision * a[i];
      for (int j = 0; j <= i; j++) {
        row[j] = scale * a[j] - row[j];
      }
      for (double[] direction : directions) {
        RowOps.addScaled(row, direction[i], direction, i + 1);
      }
    }
    return rows;
  }

  private boolean integrated() {
    return variance instanceof ProcessVariance.Integrated;
  }

  private int exponent() {
    return points.length - (integrated() ? kriging.trend().size() : 0);
  }

  private double squares() {
    return kriging.residualSquares() + LEAST_SQUARES;
  }

  private static void multiply(double[] target, double[] by, int count) {
    for (int j = 0; j < count; j++) {
      target[j] *= by[j];
    }
  }

  private static void subtractProducts(double[] target, double[] a, double[] b, int count) {
    for (int j = 0; j < count; j++) {
      target[j] -= a[j] * b[j];
    }
  }
}
