package dev.sonde.model.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The portable twin of {@link OpenBlasAlgebra}. */
final class PortableAlgebra implements DenseAlgebra {
  /** Row by row; on these dot products that is quicker than EJML. */
  @Override
  public Optional<double[][]> factorise(double[][] triangle) {
    double[][] rows = new double[triangle.length][];
    for (int i = 0; i < rows.length; i++) {
      double[] row = Arrays.copyOf(triangle[i], i + 1);
      Cholesky.substitute(rows, row, i);
      row[i] = Math.sqrt(triangle[i][i] - RowOps.dot(row, row, i));
      if (!(row[i] > 0)) {
        return Optional.empty();
      }
      rows[i] = row;
    }
    return Optional.of(rows);
  }

  /** With M = L⁻¹, it is MᵀM: the sum of the outer products of M's rows. */
  @Override
  public double[][] invertFactorised(double[][] lower) {
    double[][] m = new double[lower.length][];
    double[][] inverse = new double[lower.length][];
    for (int i = 0; i < m.length; i++) {
      m[i] = new double[i + 1];
      inverse[i] = new double[i + 1];
      m[i][i] = 1 / lower[i][i];
      for (int k = 0; k < i; k++) {
        RowOps.addScaled(m[i], -lower[i][k] / lower[i][i], m[k], k + 1);
      }
      for (int k = 0; k <= i; k++) {
        RowOps.addScaled(inverse[k], m[i][k], m[i], k + 1);
      }
    }
    return inverse;
  }

  @Override
  public void solveEach(double[][] lower, int count, Each fill, Each take) {
    double[] vector = new double[lower.length];
    for (int i = 0; i < count; i++) {
      fill.at(i, vector);
      Cholesky.substitute(lower, vector, vector.length);
      take.at(i, vector);
    }
  }

  @Override
  public void solveByRow(double[][] lower, int width, Each fill, Each take) {
    double[][] solved = new double[lower.length][width];
    for (int i = 0; i < lower.length; i++) {
      double[] row = solved[i];
      fill.at(i, row);
      for (int k = 0; k < i; k++) {
        RowOps.addScaled(row, -lower[i][k], solved[k], width);
      }
      for (int j = 0; j < width; j++) {
        row[j] /= lower[i][i];
      }
      take.at(i, row.clone());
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
