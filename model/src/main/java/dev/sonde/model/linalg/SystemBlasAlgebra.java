package dev.sonde.model.linalg;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * {@link DenseAlgebra} on an OpenBLAS that is installed on this machine. It calls the Fortran
 * routines, since Debian's build has no LAPACKE. Those take every argument by reference, then the
 * length of each string, and see a row-major matrix as its transpose.
 */
final class SystemBlasAlgebra implements DenseAlgebra {
  // What openblas_get_parallel returns.
  private static final int SERIAL = 0;
  private static final int OPENMP = 2;

  /** Without JNA's usual RTLD_GLOBAL, which would put this BLAS before a host program's own. */
  private static final int RTLD_LAZY = 1;

  /** Vectors are solved this many at a time, which bounds the memory that they take. */
  private static final int BLOCK = 2048;

  private final NativeLibrary library;
  private final int threading;

  /** Throws a {@link LinkageError} if the library does not load, or is not safe to use. */
  SystemBlasAlgebra(String name) {
    library = NativeLibrary.getInstance(name, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY));
    threading = library.getFunction("openblas_get_parallel").invokeInt(new Object[0]);
    checkBuild(
        threading, library.getFunction("openblas_get_config").invokeString(new Object[0], false));
    useOneThread();
  }

  static void checkBuild(int threading, String config) {
    if (config.contains("USE64BITINT")) {
      throw new UnsatisfiedLinkError("it is built for 64-bit integers");
    }
    // Without locks, a serial build gives wrong numbers when two threads call it at once.
    if (threading == SERIAL && !config.contains("USE_LOCKING")) {
      throw new UnsatisfiedLinkError("it is a serial build, which threads may not share");
    }
  }

  /** Callers bring the parallelism; threads in here would also make results depend on the cores. */
  private void useOneThread() {
    library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
  }

  int threads() {
    return library.getFunction("openblas_get_num_threads").invokeInt(new Object[0]);
  }

  @Override
  public Optional<double[][]> factorise(double[][] triangle) {
    int n = triangle.length;
    double[] matrix = square(triangle);
    int[] info = {0};
    call("dpotrf_", 'U', n, matrix, stride(n), info);
    return info[0] == 0 ? Optional.of(triangle(matrix, n)) : Optional.empty();
  }

  @Override
  public double[][] invertFactorised(double[][] lower) {
    int n = lower.length;
    double[] matrix = square(lower);
    int[] info = {0};
    call("dpotri_", 'U', n, matrix, stride(n), info);
    requireSuccess("dpotri", info);
    return triangle(matrix, n);
  }

  @Override
  public void solveEach(double[][] lower, int count, Each fill, Each take) {
    int n = lower.length;
    double[] factor = square(lower);
    double[] vector = new double[n];
    for (int first = 0; first < count; first += BLOCK) {
      int size = Math.min(BLOCK, count - first);
      double[] sides = new double[size * n];
      for (int i = 0; i < size; i++) {
        fill.at(first + i, vector);
        System.arraycopy(vector, 0, sides, i * n, n);
      }
      call("dtrsm_", 'L', 'U', 'T', 'N', n, size, 1.0, factor, stride(n), sides, stride(n));
      for (int i = 0; i < size; i++) {
        System.arraycopy(sides, i * n, vector, 0, n);
        take.at(first + i, vector);
      }
    }
  }

  @Override
  public void solveByRow(double[][] lower, int width, Each fill, Each take) {
    int n = lower.length;
    double[] row = new double[width];
    double[] sides = new double[Math.multiplyExact(width, n)];
    for (int i = 0; i < n; i++) {
      fill.at(i, row);
      System.arraycopy(row, 0, sides, i * width, width);
    }
    call(
        "dtrsm_",
        'R',
        'U',
        'N',
        'N',
        width,
        n,
        1.0,
        square(lower),
        stride(n),
        sides,
        stride(width));
    for (int i = 0; i < n; i++) {
      System.arraycopy(sides, i * width, row, 0, width);
      take.at(i, row);
    }
  }

  /** In column-major terms this is Cᵀ += scale·BAᵀ. */
  @Override
  public void addProduct(double scale, DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    int inner = a.numCols;
    call(
        "dgemm_",
        'T',
        'N',
        b.numRows,
        a.numRows,
        inner,
        scale,
        b.data,
        stride(inner),
        a.data,
        stride(inner),
        1.0,
        c.data,
        stride(c.numCols));
  }

  @Override
  public double[] diagonalise(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    double[] values = new double[n];
    // The sizes that dsyevd documents for eigenvectors.
    double[] work = new double[Math.toIntExact(1 + 6L * n + 2L * n * n)];
    int[] indices = new int[3 + 5 * n];
    int[] info = {0};
    call(
        "dsyevd_",
        'V',
        'U',
        n,
        matrix.data,
        stride(n),
        values,
        work,
        work.length,
        indices,
        indices.length,
        info);
    requireSuccess("dsyevd", info);
    return values;
  }

  private void call(String routine, Object... arguments) {
    if (threading == OPENMP) {
      useOneThread(); // OpenMP keeps the setting for each calling thread.
    }
    Stream<Long> lengths =
        Arrays.stream(arguments).filter(Character.class::isInstance).map(flag -> 1L);
    library
        .getFunction(routine)
        .invokeVoid(
            Stream.concat(Arrays.stream(arguments).map(SystemBlasAlgebra::byReference), lengths)
                .toArray());
  }

  private static Object byReference(Object argument) {
    if (argument instanceof Character flag) {
      return new byte[] {(byte) flag.charValue()};
    }
    if (argument instanceof Integer whole) {
      return new int[] {whole};
    }
    return argument instanceof Double number ? new double[] {number} : argument;
  }

  /** LAPACK wants a leading dimension of at least 1, even of an empty matrix. */
  private static int stride(int columns) {
    return Math.max(1, columns);
  }

  private static void requireSuccess(String routine, int[] info) {
    if (info[0] != 0) {
      throw new ArithmeticException(routine + " failed with code " + info[0]);
    }
  }

  private static double[] square(double[][] triangle) {
    int n = triangle.length;
    double[] matrix = new double[Math.multiplyExact(n, n)];
    for (int i = 0; i < n; i++) {
      System.arraycopy(triangle[i], 0, matrix, i * n, i + 1);
    }
    return matrix;
  }

  private static double[][] triangle(double[] matrix, int n) {
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(matrix, i * n, i * n + i + 1));
    return rows;
  }
}
