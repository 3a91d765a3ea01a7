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

  private static final DenseAlgebra PORTABLE = new PortableAlgebra();

  private final double[][] rows;

  private Cholesky(double[][] rows) {
    this.rows = rows;
  }

  /** Empty if the symmetric matrix with this lower triangle is not positive definite. */
  public static Optional<Cholesky> of(double[][] triangle) {
    return (triangle.length <= SMALL ? PORTABLE : NumericBackend.algebra())
        .factorise(triangle)
        .map(Cholesky::new)
        .filter(Cholesky::hasPositivePivots);
  }

  /** OpenBLAS does not stop at NaN. */
  private boolean hasPositivePivots() {
    for (int i = 0; i < rows.length; i++) {
      if (!(rows[i][i] > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Overwrites the first {@code count} elements of b with those of L⁻¹b. */
  static void substitute(double[][] lower, double[] b, int count) {
    for (int i = 0; i < count; i++) {
      b[i] = (b[i] - RowOps.dot(lower[i], b, i)) / lower[i][i];
    }
  }

  /** The factor of I + AᵀA, for A with this many columns. Empty if A is not finite. */
  public static Optional<Cholesky> ofRidge(double[][] a, int columns) {
    double[][] triangle = new double[columns][];
    for (int k = 0; k < columns; k++) {
      triangle[k] = new double[k + 1];
      triangle[k][k] = 1;
      for (double[] row : a) {
        RowOps.addScaled(triangle[k], row[k], row, k + 1);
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
    double[] x = Arrays.copyOf(b, order());
    substitute(rows, x, x.length);
    return x;
  }

  /** L⁻ᵀb. */
  public double[] solveUpper(double[] b) {
    double[] x = b.clone();
    for (int i = order() - 1; i >= 0; i--) {
      x[i] /= rows[i][i];
      RowOps.addScaled(x, -x[i], rows[i], i);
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
    Arrays.setAll(x, i -> RowOps.dot(rows[i], b, i + 1));
    return x;
  }

  /** Lᵀb. */
  public double[] transposedTimes(double[] b) {
    double[] x = new double[order()];
    for (int i = 0; i < x.length; i++) {
      RowOps.addScaled(x, b[i], rows[i], i + 1);
    }
    return x;
  }

  /** Overwrites each row b with L⁻¹b. */
  public void solveRows(DMatrixRMaj vectors) {
    int n = order();
    solveEach(
        vectors.numRows,
        (i, b) -> System.arraycopy(vectors.data, i * n, b, 0, n),
        (i, x) -> System.arraycopy(x, 0, vectors.data, i * n, n));
  }

  /** As {@link DenseAlgebra#solveEach}. */
  public void solveEach(int count, DenseAlgebra.Each fill, DenseAlgebra.Each take) {
    NumericBackend.algebra().solveEach(rows, count, fill, take);
  }

  /** As {@link DenseAlgebra#solveByRow}. */
  public void solveByRow(int width, DenseAlgebra.Each fill, DenseAlgebra.Each take) {
    NumericBackend.algebra().solveByRow(rows, width, fill, take);
  }

  /** The lower triangle of K⁻¹. */
  public double[][] inverse() {
    return NumericBackend.algebra().invertFactorised(rows);
  }

  /** The least diagonal element of L; infinite if it has none. */
  public double leastPivot() {
    return Arrays.stream(rows)
        .mapToDouble(row -> row[row.length - 1])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** ln |K|. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < order(); i++) {
      sum += Math.log(rows[i][i]);
    }
    return 2 * sum;
  }
}
