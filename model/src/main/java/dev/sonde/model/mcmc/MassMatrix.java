package dev.sonde.model.mcmc;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Estimates of a posterior's covariance, for the inverse mass matrix of {@link Nuts}. Each refines
 * the last in its whitened coordinates, so that ridges a thousand times longer than wide survive.
 */
final class MassMatrix {
  private static final int PASSES = 3;
  private static final double FIRST_SD = 0.02;

  /** Of a finite difference, in standard deviations. */
  private static final double STEP = 0.5;

  /** In one pass no direction's standard deviation grows more than tenfold. */
  private static final double LEAST_CURVATURE = 0.01;

  /** Nor does it end above this, where the curvature says nothing of the width. */
  private static final double WIDEST = 3;

  private MassMatrix() {}

  /** The inverse curvature at a mode, by differences of the gradient that adapt to its scale. */
  static Cholesky atMode(LogDensity target, double[] mode) {
    int dimension = mode.length;
    double[] slope = new double[dimension];
    target.at(mode, slope);
    Cholesky metric = SampleCovariance.isotropic(dimension, FIRST_SD);
    for (int pass = 0; pass < PASSES; pass++) {
      DMatrixRMaj curvature = new DMatrixRMaj(dimension, dimension);
      double[] centre = inward(target, mode, metric);
      // On a face the slope is not zero, and it sets the width there.
      double[] pressure = metric.transposedTimes(slope);
      for (int i = 0; i < dimension; i++) {
        double[] behind = force(target, centre, metric, i, -STEP);
        double[] ahead = force(target, centre, metric, i, STEP);
        for (int j = 0; j < dimension; j++) {
          double half = (behind[j] - ahead[j]) / (4 * STEP) + pressure[i] * pressure[j] / 2;
          curvature.add(i, j, Double.isFinite(half) ? half : 0);
          curvature.add(j, i, Double.isFinite(half) ? half : 0);
        }
      }
      metric = refined(metric, inverse(curvature, metric));
    }
    return metric;
  }

  /** The covariance of the draws, shrunk towards the last estimate. */
  static Cholesky learnt(Cholesky last, List<double[]> draws) {
    double[][] covariance =
        SampleCovariance.covariance(draws.stream().map(last::solveLower).toList());
    int dimension = last.order();
    double trust = (double) draws.size() / (draws.size() + 2 * dimension);
    DMatrixRMaj blend = new DMatrixRMaj(dimension, dimension);
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j <= i; j++) {
        blend.set(i, j, trust * covariance[i][j] + (i == j ? 1 - trust : 0));
        blend.set(j, i, blend.get(i, j));
      }
    }
    return refined(last, blend);
  }

  /** Far enough from the faces for every difference to stay in the box. */
  private static double[] inward(LogDensity target, double[] point, Cholesky metric) {
    double[] inside = new double[point.length];
    for (int k = 0; k < point.length; k++) {
      double margin =
          Math.min(
              STEP * Arrays.stream(metric.row(k)).map(Math::abs).max().orElseThrow(),
              (target.upper()[k] - target.lower()[k]) / 2);
      inside[k] =
          Math.max(target.lower()[k] + margin, Math.min(target.upper()[k] - margin, point[k]));
    }
    return inside;
  }

  private static double[] force(
      LogDensity target, double[] centre, Cholesky metric, int axis, double step) {
    double[] shift = new double[centre.length];
    shift[axis] = step;
    double[] point = Vectors.plus(metric.times(shift), 1, centre);
    double[] gradient = new double[centre.length];
    if (!Double.isFinite(target.at(target.clamp(point), gradient))) {
      Arrays.fill(gradient, Double.NaN);
    }
    return metric.transposedTimes(gradient);
  }

  /** By eigenvalues, taken as positive: away from the exact mode some may not be. */
  private static DMatrixRMaj inverse(DMatrixRMaj curvature, Cholesky metric) {
    int dimension = curvature.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(dimension, true, true);
    if (!eigen.decompose(curvature)) {
      return CommonOps_DDRM.identity(dimension);
    }
    DMatrixRMaj inverse = new DMatrixRMaj(dimension, dimension);
    for (int i = 0; i < dimension; i++) {
      DMatrixRMaj direction = eigen.getEigenVector(i);
      double variance = Arrays.stream(metric.times(direction.data)).map(x -> x * x).sum();
      double floor = Math.max(LEAST_CURVATURE, variance / (WIDEST * WIDEST));
      CommonOps_DDRM.multAddTransB(
          1 / Math.max(Math.abs(eigen.getEigenvalue(i).real), floor),
          direction,
          direction,
          inverse);
    }
    return inverse;
  }

  /** The factor of LCLᵀ. */
  private static Cholesky refined(Cholesky last, DMatrixRMaj whitened) {
    int dimension = last.order();
    double[][] half = new double[dimension][];
    Arrays.setAll(half, j -> last.times(CommonOps_DDRM.extractRow(whitened, j, null).data));
    double[][] full = new double[dimension][];
    Arrays.setAll(
        full, i -> last.times(Arrays.stream(half).mapToDouble(column -> column[i]).toArray()));
    return Cholesky.of(full).orElse(last);
  }
}
