package dev.sonde.model.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The eigenvalues of a symmetric matrix, the largest first.
 *
 * @param vectors a unit vector for each, with its largest element positive
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
  /** Only the lower triangle counts. The matrix is overwritten. */
  public static SymmetricEigen of(DMatrixRMaj matrix) {
    double[] values = NumericBackend.algebra().diagonalise(matrix);
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -values[k]))
            .mapToInt(k -> k)
            .toArray();
    return new SymmetricEigen(
        Arrays.stream(order).mapToDouble(k -> values[k]).toArray(),
        Arrays.stream(order)
            .mapToObj(k -> signed(CommonOps_DDRM.extractRow(matrix, k, null).data))
            .toArray(double[][]::new));
  }

  private static double[] signed(double[] vector) {
    double largest = Arrays.stream(vector).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    return largest < 0 ? Arrays.stream(vector).map(x -> -x).toArray() : vector;
  }
}
