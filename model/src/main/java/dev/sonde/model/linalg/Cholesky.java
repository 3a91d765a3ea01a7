package dev.sonde.model.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The factor L of K = LLᵀ. Immutable, and held by rows, so that a factor with one more row shares
 * all the others. A "triangle" here is an array whose row i has i + 1 elements.
 */
public final class Cholesky {

  /** Up to this order, a call into a library costs more than the arithmetic. */
  private static final int SMALL = 8;

  private final double[][] rows;

  private Cholesky(double[][] rows) {
    this.rows = rows;
  }

  /** Empty if the symmetric matrix with this lower triangle is not positive definite. */
  public static Optional<Cholesky> of(double[][] triangle) {
    if (triangle.length <= SMALL) {
      return byRows(triangle);
    }
    DMatrixRMaj matrix = square(triangle);
    if (!Numerics.algebra().factorise(matrix)) {
      return Optional.empty();
    }
    for (int i = 0; i < triangle.length; i++) {
      if (!(matrix.get(i, i) > 0)) { // Neither library stops at NaN.
        return Optional.empty();
      }
    }
    return Optional.of(new Cholesky(triangle(matrix)));
  }

  private static Optional<Cholesky> byRows(double[][] triangle) {
    double[][] rows = new double[triangle.length][];
    for (int i = 0; i < rows.length; i++) {
      double[] row = new double[i + 1];
      for (int j = 0; j < i; j++) {
        row[j] = (triangle[i][j] - Lanes.dot(row, rows[j], j)) / rows[j][j];
      }
      row[i] = Math.sqrt(triangle[i][i] - Lanes.dot(row, row, i));
      if (!(row[i] > 0)) {
        return Optional.empty();
      }
      rows[i] = row;
    }
    return Optional.of(new Cholesky(rows));
  }

  /** Of a covariance plus this nugget, which is raised where rounding has left it indefinite. */
  public static Cholesky nearest(DMatrixRMaj covariance, double nugget) {
    double[][] triangle = triangle(covariance);
    for (double added = nugget; added > 0 && added < Double.MAX_VALUE; added *= 10) {
      for (int i = 0; i < triangle.length; i++) {
        triangle[i][i] = covariance.get(i, i) + added;
      }
      Optional<Cholesky> factor = of(triangle);
      if (factor.isPresent()) {
        return factor.get();
      }
    }
    throw new ArithmeticException("a covariance is not finite");
  }

  /** The factor of I + AᵀA, for A with this many columns. Empty if A is not finite. */
  public static Optional<Cholesky> ofRidge(double[][] a, int columns) {
    double[][] triangle = new double[columns][];
    for (int k = 0; k < columns; k++) {
      triangle[k] = new double[k + 1];
      triangle[k][k] = 1;
      for (double[] row : a) {
        Lanes.addScaled(triangle[k], row[k], row, k + 1);
      }
      triangle[k][k] *= 1 + 1e-14; // Where A is huge, rounding would swallow the identity.
    }
    return of(triangle);
  }

  public int order() {
    return rows.length;
  }

  /** The factor with the last row (vᵀ, pivot). */
  public Cholesky withRow(double[] v, double pivot) {
    int n = order();
    double[][] grown = Arrays.copyOf(rows, n + 1);
    grown[n] = Arrays.copyOf(v, n + 1);
    grown[n][n] = pivot;
    return new Cholesky(grown);
  }

  /** Row i of L, in full. */
  public double[] row(int i) {
    return Arrays.copyOf(rows[i], order());
  }

  /** L⁻¹b. */
  public double[] solveLower(double[] b) {
    double[] x = new double[order()];
    for (int i = 0; i < x.length; i++) {
      x[i] = (b[i] - Lanes.dot(rows[i], x, i)) / rows[i][i];
    }
    return x;
  }

  /** L⁻ᵀb. */
  public double[] solveUpper(double[] b) {
    double[] x = b.clone();
    for (int i = order() - 1; i >= 0; i--) {
      x[i] /= rows[i][i];
      Lanes.addScaled(x, -x[i], rows[i], i);
    }
    return x;
  }

  /** K⁻¹b. */
  public double[] solve(double[] b) {
    return solveUpper(solveLower(b));
  }

  /** Lb. */
  public double[] times(double[] b) {
    double[] x = new double[order()];
    Arrays.setAll(x, i -> Lanes.dot(rows[i], b, i + 1));
    return x;
  }

  /** Lᵀb. */
  public double[] transposedTimes(double[] b) {
    double[] x = new double[order()];
    for (int i = 0; i < x.length; i++) {
      Lanes.addScaled(x, b[i], rows[i], i + 1);
    }
    return x;
  }

  /** Overwrites each row b with L⁻¹b. */
  public void solveRows(DMatrixRMaj vectors) {
    Numerics.algebra().solveRows(square(rows), vectors);
  }

  /** The lower triangle of K⁻¹. */
  public double[][] inverse() {
    DMatrixRMaj matrix = square(rows);
    Numerics.algebra().invertFactorised(matrix);
    return triangle(matrix);
  }

  /** The least diagonal element of L. */
  public double leastPivot() {
    return Arrays.stream(rows).mapToDouble(row -> row[row.length - 1]).min().orElseThrow();
  }

  /** ln |K|. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < order(); i++) {
      sum += Math.log(rows[i][i]);
    }
    return 2 * sum;
  }

  private static DMatrixRMaj square(double[][] triangle) {
    int n = triangle.length;
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(triangle[i], 0, matrix.data, i * n, i + 1);
    }
    return matrix;
  }

  private static double[][] triangle(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(matrix.data, i * n, i * n + i + 1));
    return rows;
  }
}
