package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Correlation;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.DenseAlgebra;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.ThinQr;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * Universal kriging with given hyper-parameters. Immutable, so threads may share it.
 *
 * <p>With K = LLᵀ, everything is held whitened: the values as L⁻¹y and the trend's columns as L⁻¹F
 * = QR. The process variance is left out: variances are ratios to it.
 */
public final class Kriging {

  /** The least variance that double precision can tell from zero here. */
  public static final double RESOLUTION = 1e-13;

  private final Correlation correlation;
  private final Trend trend;
  private final double[][] points;
  private final double[] values;
  private final double[][] columns;
  private final Cholesky factor;
  private final double[][] whiteTrend;
  private final double[] whiteValues;
  private final ThinQr span;
  private final double[] residual;

  private Kriging(
      Correlation correlation,
      Trend trend,
      double[][] points,
      double[] values,
      double[][] columns,
      Cholesky factor,
      double[][] whiteTrend,
      double[] whiteValues) {
    this.correlation = correlation;
    this.trend = trend;
    this.points = points;
    this.values = values;
    this.columns = columns;
    this.factor = factor;
    this.whiteTrend = whiteTrend;
    this.whiteValues = whiteValues;
    this.span = ThinQr.of(whiteTrend);
    this.residual = span.residual(whiteValues);
  }

  /** Raises the nugget as little as it takes where runs coincide and K is singular. */
  public static Kriging of(
      Correlation correlation, Trend trend, double[][] points, double[] values) {
    double[][] columns = correlation.columns(points);
    for (double jitter = 0; jitter < 1; jitter = Math.max(10 * jitter, 10 * RESOLUTION)) {
      Correlation tried = correlation.withNugget(correlation.nugget() + jitter);
      Optional<Kriging> kriging =
          factorise(tried, trend, points, values, columns, tried.triangle(columns));
      if (kriging.isPresent()) {
        return kriging.get();
      }
    }
    throw new ArithmeticException("The correlation matrix holds values that are not finite.");
  }

  static Optional<Kriging> factorise(
      Correlation correlation,
      Trend trend,
      double[][] points,
      double[] values,
      double[][] columns,
      double[][] triangle) {
    return Cholesky.of(triangle)
        .filter(factor -> factor.leastPivot() >= Math.sqrt(RESOLUTION))
        .map(
            factor -> {
              double[][] whiteTrend =
                  trend.terms().stream()
                      .map(term -> factor.solveLower(term.column(points)))
                      .toArray(double[][]::new);
              return new Kriging(
                  correlation,
                  trend,
                  points,
                  values,
                  columns,
                  factor,
                  whiteTrend,
                  factor.solveLower(values));
            });
  }

  /**
   * This process, having also seen one more run. L gains the row (vᵀ, √s), where v = L⁻¹k and s = 1
   * + nugget − vᵀv. Costs O(n²) for n runs.
   */
  public Kriging condition(double[] point, double value) {
    int n = size();
    double[][] scaled = correlation.columns(point);
    double[] k = new double[n];
    correlation.row(scaled, 0, columns, n, k);
    double[] v = factor.solveLower(k);
    // At a repeated point s is all rounding; the floor acts as a nugget for that run alone.
    double floor = Math.max(correlation.nugget(), 10 * RESOLUTION);
    double pivot = Math.sqrt(Math.max(1 + correlation.nugget() - RowOps.dot(v, v, n), floor));
    double[] f = trend.at(point);
    double[][] grownTrend = new double[f.length][];
    Arrays.setAll(
        grownTrend, j -> append(whiteTrend[j], (f[j] - RowOps.dot(v, whiteTrend[j], n)) / pivot));
    double[][] grownColumns = new double[scaled.length][];
    Arrays.setAll(grownColumns, j -> append(columns[j], scaled[j][0]));
    return new Kriging(
        correlation,
        trend,
        Points.join(points, point),
        append(values, value),
        grownColumns,
        factor.withRow(v, pivot),
        grownTrend,
        append(whiteValues, (value - RowOps.dot(v, whiteValues, n)) / pivot));
  }

  /** The conditional process at these points. Costs O(n²) time and O(n) memory for each. */
  public KrigingProjection project(double[][] sites) {
    double[][] siteColumns = correlation.columns(sites);
    DMatrixRMaj explained = new DMatrixRMaj(sites.length, size());
    DMatrixRMaj trendError = new DMatrixRMaj(sites.length, trend.size());
    Marginals marginals = marginals(sites, siteColumns, rowsOf(explained), rowsOf(trendError));
    return new KrigingProjection(
        correlation, siteColumns, explained, trendError, marginals.means, marginals.variances);
  }

  /** The process at each point by itself. The variances are without the nugget. */
  public record Marginals(double[] means, double[] variances) {}

  /** Quicker than {@link #project}, since it keeps nothing for covariances. */
  public Marginals marginals(double[][] sites) {
    return marginals(sites, correlation.columns(sites), (i, v) -> {}, (i, u) -> {});
  }

  /** The symbols are those of {@link KrigingProjection}. */
  private Marginals marginals(
      double[][] sites,
      double[][] siteColumns,
      DenseAlgebra.Each explained,
      DenseAlgebra.Each trendError) {
    int n = size();
    int p = trend.size();
    double[] trendWeights = span.coordinates(whiteValues);
    double[] means = new double[sites.length];
    double[] variances = new double[sites.length];
    factor.solveEach(
        sites.length,
        (i, k) -> correlation.row(siteColumns, i, columns, n, k),
        (i, v) -> {
          double[] u = span.solveTransposed(trend.at(sites[i]));
          means[i] = RowOps.dot(u, trendWeights, p) + RowOps.dot(v, residual, n);
          RowOps.addScaled(u, -1, span.coordinates(v), p);
          variances[i] = Math.max(0, 1 - RowOps.dot(v, v, n) + RowOps.dot(u, u, p));
          explained.at(i, v);
          trendError.at(i, u);
        });
    return new Marginals(means, variances);
  }

  private static DenseAlgebra.Each rowsOf(DMatrixRMaj matrix) {
    return (i, row) -> System.arraycopy(row, 0, matrix.data, i * row.length, row.length);
  }

  /**
   * Each run as the others predict it, with the trend estimated again (Dubrule, 1983): its error is
   * (Py)ᵢ / Pᵢᵢ and its variance 1 / Pᵢᵢ. Costs one inverse. NaN where the others cannot say.
   */
  public LeaveOneOut leaveOneOut() {
    double[][] precision = factor.inverse();
    double[][] directions = trendDirections();
    double[] weights = weights();
    double[] means = new double[size()];
    double[] variances = new double[size()];
    for (int i = 0; i < size(); i++) {
      double diagonal = precision[i][i];
      for (double[] direction : directions) {
        diagonal -= direction[i] * direction[i];
      }
      variances[i] = diagonal > 1e-12 * precision[i][i] ? 1 / diagonal : Double.NaN;
      means[i] = values[i] - weights[i] * variances[i];
    }
    return new LeaveOneOut(means, variances);
  }

  /** The variances include the nugget. */
  public record LeaveOneOut(double[] means, double[] variances) {}

  public int size() {
    return points.length;
  }

  public Correlation correlation() {
    return correlation;
  }

  public Trend trend() {
    return trend;
  }

  /** S = yᵀPy, where P = K⁻¹ − K⁻¹F(FᵀK⁻¹F)⁻¹FᵀK⁻¹. */
  public double residualSquares() {
    return RowOps.dot(residual, residual, size());
  }

  /** Py. */
  double[] weights() {
    return factor.solveUpper(residual);
  }

  /** The columns b of L⁻ᵀQ, so that P = K⁻¹ − Σ bbᵀ. */
  double[][] trendDirections() {
    double[][] directions = new double[trend.size()][];
    Arrays.setAll(directions, j -> factor.solveUpper(span.direction(j)));
    return directions;
  }

  /** The trend's coefficients, β̂. */
  double[] coefficients() {
    return span.solve(span.coordinates(whiteValues));
  }

  /** The runs, as {@link Correlation#columns} has them. */
  double[][] columns() {
    return columns;
  }

  /** Of the whitened trend. */
  ThinQr span() {
    return span;
  }

  Cholesky factor() {
    return factor;
  }

  /** ln |FᵀK⁻¹F|. */
  double trendLogDeterminant() {
    return span.logDeterminant();
  }

  private static double[] append(double[] values, double last) {
    double[] grown = Arrays.copyOf(values, values.length + 1);
    grown[values.length] = last;
    return grown;
  }
}
