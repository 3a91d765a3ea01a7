package dev.sonde.model.linalg;

import java.util.Arrays;

/**
 * The Cholesky factor of a covariance whose variables leave at the front and join at the back, each
 * in O(n²). Mutable, for one thread.
 */
public final class SlidingCholesky {
  /** columns[j][i] is Lᵢⱼ. */
  private final double[][] columns;

  private int order;

  public SlidingCholesky(int capacity) {
    columns = new double[capacity][capacity];
  }

  /** L gains the row (vᵀ, pivot). */
  public void append(double[] v, double pivot) {
    for (int j = 0; j < order; j++) {
      columns[j][order] = v[j];
    }
    columns[order][order] = pivot;
    order++;
  }

  /** What is left is L₂₂L₂₂ᵀ + llᵀ, where l is the first column; Givens rotations fold l in. */
  public void dropFirst() {
    double[] l = columns[0];
    for (int j = 1; j < order; j++) {
      double[] column = columns[j];
      double length = Math.sqrt(column[j] * column[j] + l[j] * l[j]);
      double cosine = column[j] / length;
      double sine = l[j] / length;
      for (int i = j; i < order; i++) {
        double old = column[i];
        column[i] = cosine * old + sine * l[i];
        l[i] = cosine * l[i] - sine * old;
      }
      System.arraycopy(column, j, column, j - 1, order - j);
      columns[j - 1] = column;
    }
    columns[--order] = l;
  }

  /** L⁻¹b. */
  public double[] solveLower(double[] b) {
    double[] x = Arrays.copyOf(b, order);
    for (int j = 0; j < order; j++) {
      double[] column = columns[j];
      double solved = x[j] / column[j];
      x[j] = solved;
      for (int i = j + 1; i < order; i++) {
        x[i] -= solved * column[i];
      }
    }
    return x;
  }

  /** L⁻ᵀb. */
  public double[] solveUpper(double[] b) {
    double[] x = new double[order];
    for (int j = order - 1; j >= 0; j--) {
      double[] column = columns[j];
      double sum = b[j];
      for (int i = order - 1; i > j; i--) {
        sum -= column[i] * x[i];
      }
      x[j] = sum / column[j];
    }
    return x;
  }
}
