package dev.sonde.model.linalg;

import java.util.Arrays;

/**
 * The thin QR factorisation of a few long columns, G = QR, grown a column at a time. Gram–Schmidt
 * runs twice, which keeps Q orthogonal to rounding where the normal equations would lose half the
 * digits. Immutable.
 */
public final class ThinQr {
  public static final ThinQr EMPTY = new ThinQr(new double[0][], new double[0][]);

  private final double[][] basis; // The columns of Q.
  private final double[][] weights; // The columns of R, down to the diagonal.

  private ThinQr(double[][] basis, double[][] weights) {
    this.basis = basis;
    this.weights = weights;
  }

  /** The columns must be independent. */
  public static ThinQr of(double[][] columns) {
    ThinQr span = EMPTY;
    for (double[] column : columns) {
      span = span.with(column);
    }
    return span;
  }

  public ThinQr with(double[] column) {
    int p = rank();
    double[] rest = residual(column);
    double norm = Math.sqrt(RowOps.dot(rest, rest, rest.length));
    Arrays.setAll(rest, i -> rest[i] / norm);
    ThinQr grown = new ThinQr(Arrays.copyOf(basis, p + 1), Arrays.copyOf(weights, p + 1));
    grown.basis[p] = rest;
    grown.weights[p] = Arrays.copyOf(coordinates(column), p + 1);
    grown.weights[p][p] = norm;
    return grown;
  }

  public int rank() {
    return basis.length;
  }

  /** Column j of Q. Callers must not change it. */
  public double[] direction(int j) {
    return basis[j];
  }

  /** Whether more than rounding is left of this column outside the span. */
  public boolean isIndependent(double[] column) {
    double[] rest = residual(column);
    return RowOps.dot(rest, rest, rest.length) > 1e-12 * RowOps.dot(column, column, column.length);
  }

  /** Qᵀv. */
  public double[] coordinates(double[] v) {
    double[] coordinates = new double[rank()];
    Arrays.setAll(coordinates, j -> RowOps.dot(basis[j], v, v.length));
    return coordinates;
  }

  /** v − QQᵀv. */
  public double[] residual(double[] v) {
    double[] rest = v.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (double[] q : basis) {
        RowOps.addScaled(rest, -RowOps.dot(q, rest, rest.length), q, rest.length);
      }
    }
    return rest;
  }

  /** R⁻ᵀf. */
  public double[] solveTransposed(double[] f) {
    double[] x = new double[rank()];
    for (int j = 0; j < x.length; j++) {
      x[j] = (f[j] - RowOps.dot(weights[j], x, j)) / weights[j][j];
    }
    return x;
  }

  /** R⁻¹b. */
  public double[] solve(double[] b) {
    double[] x = b.clone();
    for (int j = x.length - 1; j >= 0; j--) {
      x[j] /= weights[j][j];
      RowOps.addScaled(x, -x[j], weights[j], j);
    }
    return x;
  }

  /** ln |GᵀG|. */
  public double logDeterminant() {
    double sum = 0;
    for (int j = 0; j < rank(); j++) {
      sum += Math.log(weights[j][j]);
    }
    return 2 * sum;
  }
}
