package dev.sonde.model.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.blas_set_num_threads;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * {@link DenseAlgebra} on OpenBLAS. A row-major lower triangle is passed as the column-major upper
 * one that it also is, which spares LAPACKE a transposed copy.
 */
final class OpenBlasAlgebra implements DenseAlgebra {
  private static final byte UPPER = 'U';

  /** Throws a {@link LinkageError} if the library does not load here. */
  OpenBlasAlgebra() {
    // Callers bring the parallelism; threads in here would also make results depend on the cores.
    blas_set_num_threads(1);
    LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, 1, new double[] {1}, 1);
  }

  @Override
  public Optional<double[][]> factorise(double[][] triangle) {
    int n = triangle.length;
    try (NativeWorkspace matrix = NativeWorkspace.of(triangle)) {
      return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, n, matrix.from(0), n) == 0
          ? Optional.of(matrix.triangle(n))
          : Optional.empty();
    }
  }

  @Override
  public double[][] invertFactorised(double[][] lower) {
    int n = lower.length;
    try (NativeWorkspace matrix = NativeWorkspace.of(lower)) {
      int info = LAPACKE_dpotri_work(LAPACK_COL_MAJOR, UPPER, n, matrix.from(0), n);
      if (info != 0) {
        throw new ArithmeticException("dpotri failed with code " + info);
      }
      return matrix.triangle(n);
    }
  }

  @Override
  public void solveEach(double[][] lower, int count, Each fill, Each take) {
    int n = lower.length;
    double[] vector = new double[n];
    try (NativeWorkspace factor = NativeWorkspace.of(lower);
        NativeWorkspace sides = new NativeWorkspace((long) count * n)) {
      for (int i = 0; i < count; i++) {
        fill.at(i, vector);
        sides.from((long) i * n).put(vector);
      }
      cblas_dtrsm(
          CblasColMajor,
          CblasLeft,
          CblasUpper,
          CblasTrans,
          CblasNonUnit,
          n,
          count,
          1,
          factor.from(0),
          n,
          sides.from(0),
          n);
      for (int i = 0; i < count; i++) {
        sides.from((long) i * n).get(vector);
        take.at(i, vector);
      }
    }
  }

  @Override
  public void solveByRow(double[][] lower, int width, Each fill, Each take) {
    int n = lower.length;
    double[] row = new double[width];
    try (NativeWorkspace factor = NativeWorkspace.of(lower);
        NativeWorkspace sides = new NativeWorkspace((long) width * n)) {
      for (int i = 0; i < n; i++) {
        fill.at(i, row);
        sides.from((long) i * width).put(row);
      }
      cblas_dtrsm(
          CblasColMajor,
          CblasRight,
          CblasUpper,
          CblasNoTrans,
          CblasNonUnit,
          width,
          n,
          1,
          factor.from(0),
          n,
          sides.from(0),
          width);
      for (int i = 0; i < n; i++) {
        sides.from((long) i * width).get(row);
        take.at(i, row);
      }
    }
  }

  @Override
  public void addProduct(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    int inner = a.numCols;
    cblas_dgemm(
        CblasRowMajor,
        CblasNoTrans,
        CblasTrans,
        a.numRows,
        b.numRows,
        inner,
        scale,
        a.data,
        inner,
        b.data,
        inner,
        1,
        c.data,
        c.numCols);
  }

  @Override
  public double[] diagonalise(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    double[] values = new double[n];
    int info = LAPACKE_dsyevd(LAPACK_COL_MAJOR, (byte) 'V', UPPER, n, matrix.data, n, values);
    if (info != 0) {
      throw new ArithmeticException("dsyevd failed with code " + info);
    }
    return values;
  }
}
