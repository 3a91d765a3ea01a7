package dev.sonde.model.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.blas_set_num_threads;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;

import org.ejml.data.DMatrixRMaj;

/**
 * {@link Algebra} on OpenBLAS. A row-major lower triangle is passed as the column-major upper one
 * that it also is, which spares LAPACKE a transposed copy.
 */
final class OpenBlasAlgebra implements Algebra {
  private static final byte UPPER = 'U';

  /** Throws a {@link LinkageError} if the library does not load here. */
  OpenBlasAlgebra() {
    // Callers bring the parallelism; threads in here would also make results depend on the cores.
    blas_set_num_threads(1);
    LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, 1, new double[] {1}, 1);
  }

  @Override
  public boolean factorise(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, n, matrix.data, n) == 0;
  }

  @Override
  public void invertFactorised(DMatrixRMaj lower) {
    int n = lower.numRows;
    int info = LAPACKE_dpotri_work(LAPACK_COL_MAJOR, UPPER, n, lower.data, n);
    if (info != 0) {
      throw new ArithmeticException("dpotri failed with code " + info);
    }
  }

  @Override
  public void solveRows(DMatrixRMaj lower, DMatrixRMaj rows) {
    int n = lower.numRows;
    cblas_dtrsm(
        CblasColMajor,
        CblasLeft,
        CblasUpper,
        CblasTrans,
        CblasNonUnit,
        n,
        rows.numRows,
        1,
        lower.data,
        n,
        rows.data,
        n);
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
