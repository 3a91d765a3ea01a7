package dev.sonde.model.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Compares a {@link DenseAlgebra} with the portable one on a small problem. It keeps a library that
 * sonde was not tested with from giving wrong numbers, as one built for another processor can.
 */
final class AlgebraCheck {
  /** Odd, and large enough that the blocked kernels and their remainders both run. */
  private static final int ORDER = 71;

  /** The matrix has a condition number under 100, so rounding stays far below this. */
  private static final double TOLERANCE = 1e-9;

  private AlgebraCheck() {}

  static boolean passes(DenseAlgebra algebra) {
    try {
      double[] expected = results(new PortableAlgebra());
      double[] actual = results(algebra);
      return IntStream.range(0, expected.length)
          .allMatch(i -> Math.abs(actual[i] - expected[i]) < TOLERANCE);
    } catch (ArithmeticException e) {
      return false;
    }
  }

  private static double[] results(DenseAlgebra algebra) {
    // The covariance of an AR(1) process.
    double[][] full = new double[ORDER][ORDER];
    double[][] triangle = new double[ORDER][];
    for (int i = 0; i < ORDER; i++) {
      for (int j = 0; j < ORDER; j++) {
        full[i][j] = Math.pow(0.8, Math.abs(i - j));
      }
      triangle[i] = Arrays.copyOf(full[i], i + 1);
    }
    double[][] lower =
        algebra.factorise(triangle).orElseThrow(() -> new ArithmeticException("no factor"));
    List<double[]> results = new ArrayList<>(List.of(lower));
    results.addAll(List.of(algebra.invertFactorised(lower)));
    algebra.solveEach(
        lower,
        ORDER,
        (i, b) -> System.arraycopy(full[i], 0, b, 0, ORDER),
        (i, x) -> results.add(x.clone()));
    algebra.solveByRow(
        lower,
        ORDER,
        (i, b) -> System.arraycopy(full[i], 0, b, 0, ORDER),
        (i, x) -> results.add(x.clone()));

    // The eigenvectors' signs and order are free, but VA²Vᵀ has the squared eigenvalues on its
    // diagonal.
    DMatrixRMaj vectors = new DMatrixRMaj(full);
    double[] values = algebra.diagonalise(vectors);
    DMatrixRMaj scaled = new DMatrixRMaj(ORDER, ORDER);
    algebra.addProduct(1, vectors, new DMatrixRMaj(full), scaled);
    DMatrixRMaj squares = new DMatrixRMaj(ORDER, ORDER);
    for (int i = 0; i < ORDER; i++) {
      squares.set(i, i, values[i] * values[i]);
    }
    algebra.addProduct(-1, scaled, scaled, squares);
    results.add(squares.data);
    results.add(Arrays.stream(values).sorted().toArray());
    return results.stream().flatMapToDouble(Arrays::stream).toArray();
  }
}
