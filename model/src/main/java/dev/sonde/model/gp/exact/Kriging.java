package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.DenseAlgebra;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.ThinQr;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * Universal kriging with given hyper-parameters. Immutable, so threads may share it.
 *
 * <p>With K = LLᵀ, everything is held whitened: the values as L⁻¹y and the trend's columns as L⁻¹F
 * = QR. The process variance is left out: variances are ratios to it.
 */
public final class Kriging implements GaussianProcess {
  /** A smaller diagonal element of L is all rounding. */
  private static final double LEAST_PIVOT = Math.sqrt(RESOLUTION);

  private static final int MANY_SITES = 32;

  /** The process before any run. The jitter is noise that was added to make K positive definite. */
  private record Prior(ProductKernel kernel, NoiseModel noise, double jitter, Trend trend) {}

  private final Prior prior;
  private final RunNoise runNoise;
  private final double[] values;
  private final double[][] columns;
  private final Cholesky factor;
  private final double[][] whiteTrend;
  private final double[] whiteValues;
  private final ThinQr trendQr;
  private final double[] residual;

  private Kriging(
      Prior prior,
      RunNoise runNoise,
      double[] values,
      double[][] columns,
      Cholesky factor,
      double[][] whiteTrend,
      double[] whiteValues) {
    this.prior = prior;
    this.runNoise = runNoise;
    this.values = values;
    this.columns = columns;
    this.factor = factor;
    this.whiteTrend = whiteTrend;
    this.whiteValues = whiteValues;
    this.trendQr = ThinQr.of(whiteTrend);
    this.residual = trendQr.residual(whiteValues);
  }

  /** Of one run at each point. */
  public static Kriging of(
      ProductKernel kernel, NoiseModel noise, Trend trend, double[][] points, double[] values) {
    return of(kernel, noise, trend, Observations.of(points, values));
  }

  /** Adds as little noise as it takes where runs coincide and K is singular. */
  public static Kriging of(ProductKernel kernel, NoiseModel noise, Trend trend, Observations seen) {
    double[][] columns = kernel.columns(seen.points());
    double[][] triangle = kernel.triangle(columns);
    double[] variances = Arrays.stream(triangle).mapToDouble(row -> row[row.length - 1]).toArray();
    RunNoise runNoise = RunNoise.of(noise, seen);
    JitteredCholesky found =
        JitteredCholesky.of(
            triangle,
            (i, jitter) -> variances[i] + (runNoise.ofValues()[i] + jitter),
            10 * RESOLUTION,
            1,
            LEAST_PIVOT);
    return whitened(
        new Prior(kernel, noise, found.jitter(), trend), seen, runNoise, columns, found.factor());
  }

  /** Empty where K is singular. Adds the noise to the diagonal of the kernel's triangle. */
  static Optional<Kriging> withoutJitter(
      ProductKernel kernel,
      NoiseModel noise,
      Trend trend,
      Observations seen,
      double[][] columns,
      double[][] triangle) {
    RunNoise runNoise = RunNoise.of(noise, seen);
    for (int i = 0; i < triangle.length; i++) {
      triangle[i][i] += runNoise.ofValues()[i];
    }
    return Cholesky.of(triangle)
        .filter(factor -> factor.leastPivot() >= LEAST_PIVOT)
        .map(
            factor ->
                whitened(new Prior(kernel, noise, 0, trend), seen, runNoise, columns, factor));
  }

  private static Kriging whitened(
      Prior prior, Observations seen, RunNoise runNoise, double[][] columns, Cholesky factor) {
    double[][] whiteTrend =
        prior.trend.terms().stream()
            .map(term -> factor.solveLower(term.column(seen.points())))
            .toArray(double[][]::new);
    return new Kriging(
        prior,
        runNoise,
        seen.values(),
        columns,
        factor,
        whiteTrend,
        factor.solveLower(seen.values()));
  }

  /** L gains the row (vᵀ, √s), where v = L⁻¹k and s = r + noise − vᵀv. Costs O(n²) for n runs. */
  @Override
  public Kriging condition(double[] point, double value) {
    int n = size();
    double[] features = kernel().features(point);
    double[] k = new double[n];
    kernel().correlations(columns, n, features, k);
    double[] v = factor.solveLower(k);
    double noise = noiseVariance(point);
    // At a repeated point s is all rounding; the floor acts as noise for that run alone.
    double floor = Math.max(noise, 10 * RESOLUTION);
    double pivot =
        Math.sqrt(Math.max(kernel().variance(features) + noise - RowOps.dot(v, v, n), floor));

    double[] f = trend().at(point);
    double[][] grownTrend = new double[f.length][];
    Arrays.setAll(
        grownTrend,
        j -> Vectors.join(whiteTrend[j], (f[j] - RowOps.dot(v, whiteTrend[j], n)) / pivot));
    double[][] grownColumns = new double[features.length][];
    Arrays.setAll(grownColumns, j -> Vectors.join(columns[j], features[j]));
    return new Kriging(
        prior,
        runNoise.with(noise - prior.jitter),
        Vectors.join(values, value),
        grownColumns,
        factor.withRow(v, pivot),
        grownTrend,
        Vectors.join(whiteValues, (value - RowOps.dot(v, whiteValues, n)) / pivot));
  }

  /** Costs O(n²) time and O(n) memory for each site. */
  @Override
  public Projection project(double[][] sites) {
    double[][] siteColumns = kernel().columns(sites);
    DMatrixRMaj explained = new DMatrixRMaj(sites.length, size());
    DMatrixRMaj trendError = new DMatrixRMaj(sites.length, trendSize());
    Marginals marginals = marginals(sites, siteColumns, rowsOf(explained), rowsOf(trendError));
    return new KrigingProjection(kernel(), siteColumns, explained, trendError, marginals);
  }

  @Override
  public PointwiseProcess pointwise() {
    return new PointwiseKriging(this);
  }

  @Override
  public Marginals marginals(double[][] sites) {
    return sites.length < MANY_SITES
        ? marginals(sites, kernel().columns(sites), (i, v) -> {}, (i, u) -> {})
        : marginalsByRun(sites);
  }

  /** The same sums, taken run by run, so that every loop is over the sites and vectorises. */
  private Marginals marginalsByRun(double[][] sites) {
    int count = sites.length;
    double[][] siteColumns = kernel().columns(sites);
    double[] means = new double[count];
    double[] explained = new double[count];
    double[][] inTrend = new double[trendSize()][count];
    factor.solveByRow(
        count,
        (i, k) -> kernel().row(columns, i, siteColumns, count, k),
        (i, v) -> {
          RowOps.addScaled(means, residual[i], v, count);
          for (int j = 0; j < inTrend.length; j++) {
            RowOps.addScaled(inTrend[j], trendQr.direction(j)[i], v, count);
          }
          RowOps.addSquares(explained, v, count);
        });
    double[] trendWeights = trendQr.coordinates(whiteValues);
    double[] variances = new double[count];
    double[] noises = new double[count];
    for (int s = 0; s < count; s++) {
      double[] u = trendQr.solveTransposed(trend().at(sites[s]));
      double variance = kernel().variance(siteColumns, s) - explained[s];
      for (int j = 0; j < u.length; j++) {
        means[s] += u[j] * trendWeights[j];
        variance += (u[j] - inTrend[j][s]) * (u[j] - inTrend[j][s]);
      }
      variances[s] = Math.max(0, variance);
      noises[s] = noiseVariance(sites[s]);
    }
    return new Marginals(means, variances, noises);
  }

  @Override
  public double[] means(double[][] sites) {
    return mean().at(sites);
  }

  /** The symbols are those of {@link KrigingProjection}. */
  private Marginals marginals(
      double[][] sites,
      double[][] siteColumns,
      DenseAlgebra.Each explained,
      DenseAlgebra.Each trendError) {
    int n = size();
    int p = trendSize();
    double[] trendWeights = trendQr.coordinates(whiteValues);
    double[] means = new double[sites.length];
    double[] variances = new double[sites.length];
    factor.solveEach(
        sites.length,
        (i, k) -> kernel().row(siteColumns, i, columns, n, k),
        (i, v) -> {
          double[] u = trendQr.solveTransposed(trend().at(sites[i]));
          means[i] = RowOps.dot(u, trendWeights, p) + RowOps.dot(v, residual, n);
          RowOps.addScaled(u, -1, trendQr.coordinates(v), p);
          variances[i] =
              Math.max(
                  0, kernel().variance(siteColumns, i) - RowOps.dot(v, v, n) + RowOps.dot(u, u, p));
          explained.at(i, v);
          trendError.at(i, u);
        });
    double[] noises = new double[sites.length];
    Arrays.setAll(noises, i -> noiseVariance(sites[i]));
    return new Marginals(means, variances, noises);
  }

  private static DenseAlgebra.Each rowsOf(DMatrixRMaj matrix) {
    return (i, row) -> System.arraycopy(row, 0, matrix.data, i * row.length, row.length);
  }

  /**
   * Each value as the others predict it, with the trend estimated again (Dubrule, 1983): its error
   * is (Py)ᵢ / Pᵢᵢ and its variance 1 / Pᵢᵢ. Costs one inverse. NaN where the others cannot say.
   */
  @Override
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
      variances[i] += runNoise.ofRuns()[i] - runNoise.ofValues()[i];
    }
    LeaveOneOut left = new LeaveOneOut(means, variances);
    kernel()
        .siblings(columns)
        .forEach(group -> leaveOut(group, precision, directions, weights, left));
    return left;
  }

  /** The errors of a group S are (P_SS)⁻¹(Py)_S, and their covariance is (P_SS)⁻¹. */
  private void leaveOut(
      int[] group,
      double[][] precision,
      double[][] directions,
      double[] weights,
      LeaveOneOut left) {
    double[][] block = new double[group.length][];
    for (int a = 0; a < group.length; a++) {
      block[a] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        block[a][b] = precision[group[a]][group[b]];
        for (double[] direction : directions) {
          block[a][b] -= direction[group[a]] * direction[group[b]];
        }
      }
    }
    Optional<Cholesky> inner = Cholesky.of(block);
    for (int a = 0; a < group.length; a++) {
      int i = group[a];
      left.means()[i] =
          inner.isEmpty()
              ? Double.NaN
              : values[i]
                  - inner.get()
                      .solve(Arrays.stream(group).mapToDouble(j -> weights[j]).toArray())[a];
      left.variances()[i] =
          inner.isEmpty()
              ? Double.NaN
              : inner.get().inverse()[a][a] + runNoise.ofRuns()[i] - runNoise.ofValues()[i];
    }
  }

  @Override
  public double noiseVariance(double[] point) {
    return prior.noise.varianceAt(point) + prior.jitter;
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public int runs() {
    return size() + runNoise.repeats();
  }

  RunNoise runNoise() {
    return runNoise;
  }

  @Override
  public int trendSize() {
    return prior.trend.size();
  }

  ProductKernel kernel() {
    return prior.kernel;
  }

  Trend trend() {
    return prior.trend;
  }

  /** S = yᵀPy, where P = K⁻¹ − K⁻¹F(FᵀK⁻¹F)⁻¹FᵀK⁻¹, plus the scatter of the repeats. */
  @Override
  public double residualSquares() {
    return RowOps.dot(residual, residual, size()) + runNoise.squares();
  }

  /** Py: the mean at x is the trend plus Σ weightsᵢ r(x, xᵢ). */
  public double[] weights() {
    return factor.solveUpper(residual);
  }

  /**
   * What another program needs to predict as it does.
   *
   * @param factor of K, with the noise
   * @param trend F, an array for each term
   * @param jitter what a run's noise has beyond that of its model
   */
  public record Parts(KrigingMean mean, Cholesky factor, double[][] trend, double jitter) {}

  public Parts parts() {
    return new Parts(
        mean(),
        factor,
        Arrays.stream(whiteTrend).map(factor::times).toArray(double[][]::new),
        prior.jitter);
  }

  public KrigingMean mean() {
    return new KrigingMean(kernel(), columns, weights(), trend(), coefficients());
  }

  /** The columns b of L⁻ᵀQ, so that P = K⁻¹ − Σ bbᵀ. */
  double[][] trendDirections() {
    double[][] directions = new double[trendSize()][];
    Arrays.setAll(directions, j -> factor.solveUpper(trendQr.direction(j)));
    return directions;
  }

  /** The trend's coefficients, β̂. */
  public double[] coefficients() {
    return trendQr.solve(trendQr.coordinates(whiteValues));
  }

  /** The runs, as {@link ProductKernel#columns} has them. */
  double[][] columns() {
    return columns;
  }

  /** The QR factorisation of the whitened trend. */
  ThinQr trendQr() {
    return trendQr;
  }

  Cholesky factor() {
    return factor;
  }

  /** ln |FᵀK⁻¹F|. */
  double trendLogDeterminant() {
    return trendQr.logDeterminant();
  }
}
