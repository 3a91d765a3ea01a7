package dev.sonde.model.linalg;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The portable twin of {@link OpenBlasAlgebra}, on EJML. */
final class PortableAlgebra implements Algebra {
  @Override
  public boolean factorise(DMatrixRMaj matrix) {
    // EJML reads the upper triangle, and leaves L in the lower.
    CommonOps_DDRM.symmLowerToFull(matrix);
    return new CholeskyDecompositionInner_DDRM(true).decompose(matrix);
  }

  @Override
  public void invertFactorised(DMatrixRMaj lower) {
    int n = lower.numRows;
    DMatrixRMaj inverse = new DMatrixRMaj(n, n);
    TriangularSolver_DDRM.invertLower(lower.data, inverse.data, n);
    CommonOps_DDRM.multTransA(inverse, inverse, lower);
  }

  @Override
  public void solveRows(DMatrixRMaj lower, DMatrixRMaj rows) {
    int n = lower.numRows;
    double[] row = new double[n];
    for (int i = 0; i < rows.numRows; i++) {
      System.arraycopy(rows.data, i * n, row, 0, n);
      TriangularSolver_DDRM.solveL(lower.data, row, n);
      System.arraycopy(row, 0, rows.data, i * n, n);
    }
  }

  @Override
  public void addProduct(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    CommonOps_DDRM.multAddTransB(scale, a, b, c);
  }

  @Override
  public double[] diagonalise(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    CommonOps_DDRM.symmLowerToFull(matrix);
    var decomposition = DecompositionFactory_DDRM.eig(n, true, true);
    if (!decomposition.decompose(matrix.copy())) {
      throw new ArithmeticException("the eigenvalues did not converge");
    }
    double[] values = new double[n];
    for (int k = 0; k < n; k++) {
      values[k] = decomposition.getEigenvalue(k).real;
      System.arraycopy(
          Objects.requireNonNull(decomposition.getEigenVector(k)).data, 0, matrix.data, k * n, n);
    }
    return values;
  }
}
