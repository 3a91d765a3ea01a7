package dev.sonde.model.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The factor L of K = LLᵀ. Immutable, and held by rows, so that a factor with one more row shares
 * all the others. A "triangle" here is an array whose row i has i + 1 elements.
 */
public final class Cholesky {

  private final double[][] rows;

  private Cholesky(double[][] rows) {
    this.rows = rows;
  }

  /** Empty if the symmetric matrix with this lower triangle is not positive definite. */
  public static Optional<Cholesky> of(double[][] triangle) {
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
