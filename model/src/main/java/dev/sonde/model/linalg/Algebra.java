package dev.sonde.model.linalg;

import org.ejml.data.DMatrixRMaj;

/** The O(n³) operations. Of a symmetric or triangular matrix only the lower triangle counts. */
public interface Algebra {
  /** Overwrites A with L, where LLᵀ = A. False if A is not positive definite. */
  boolean factorise(DMatrixRMaj matrix);

  /** Overwrites L with (LLᵀ)⁻¹. */
  void invertFactorised(DMatrixRMaj lower);

  /** Overwrites each row b of {@code rows} with L⁻¹b. */
  void solveRows(DMatrixRMaj lower, DMatrixRMaj rows);

  /** C += scale·ABᵀ. */
  void addProduct(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c);

  /**
   * Overwrites a symmetric matrix with its eigenvectors, as rows, and returns their eigenvalues.
   */
  double[] diagonalise(DMatrixRMaj matrix);
}
