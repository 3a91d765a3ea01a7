package dev.sonde.model.linalg;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The O(n³) operations. Of a symmetric or triangular matrix only the lower triangle counts. */
public interface DenseAlgebra {
  /** L, where LLᵀ = A. Empty if A is not positive definite. */
  Optional<double[][]> factorise(double[][] triangle);

  /** (LLᵀ)⁻¹. */
  double[][] invertFactorised(double[][] lower);

  /** Writes or reads vector i, in an array that is used again for the next. */
  interface Each {
    void at(int i, double[] vector);
  }

  /** Hands {@code take} L⁻¹b for each of the vectors b that {@code fill} writes. */
  void solveEach(double[][] lower, int count, Each fill, Each take);

  /**
   * Hands {@code take} each row of L⁻¹B in turn, where {@code fill} writes the rows of B. For many
   * more vectors than L has rows, the callers' loops are then long ones.
   */
  void solveByRow(double[][] lower, int width, Each fill, Each take);

  /** C += scale·ABᵀ. */
  void addProduct(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c);

  /**
   * Overwrites a symmetric matrix with its eigenvectors, as rows, and returns their eigenvalues.
   */
  double[] diagonalise(DMatrixRMaj matrix);
}
