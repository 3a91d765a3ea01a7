package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.RowOps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** See {@link MarginalLikelihood#logReferencePrior}. */
final class ReferencePrior {
  /** An input that has a length scale, with the runs' coordinates in units of it. */
  private record ScaledInput(KernelFamily family, double[] column) {}

  private ReferencePrior() {}

  static double logDensity(Kriging kriging, double[][] columns, double[][] triangle) {
    int n = kriging.size();
    List<ScaledInput> inputs = scaledInputs(kriging.kernel(), columns);
    int dimension = inputs.size();
    DMatrixRMaj precision = precision(kriging);
    double[][] products = new double[dimension][];
    double[][] information = new double[dimension + 1][];
    information[0] = new double[] {n - kriging.trend().size()};
    for (int k = 0; k < dimension; k++) {
      DMatrixRMaj w = new DMatrixRMaj(n, n);
      NumericBackend.algebra()
          .addProduct(1, slope(inputs.get(k).family, inputs.get(k).column, triangle), precision, w);
      products[k] = w.data;
      double[] transposed = CommonOps_DDRM.transpose(w, null).data;
      double[] row = new double[k + 2];
      row[0] = CommonOps_DDRM.trace(w);
      for (int l = 0; l <= k; l++) {
        row[l + 1] = RowOps.dot(products[l], transposed, n * n);
      }
      if (Arrays.stream(inputs.get(k).column).distinct().count() == 1) {
        row[k + 1] = 1; // An input that never varies has no information, and gets a flat prior.
      }
      information[k + 1] = row;
    }
    return Cholesky.of(information)
        .map(factor -> factor.logDeterminant() / 2)
        .orElse(Double.NEGATIVE_INFINITY);
  }

  private static List<ScaledInput> scaledInputs(ProductKernel kernel, double[][] columns) {
    List<ScaledInput> inputs = new ArrayList<>();
    for (int f = 0; f < kernel.factors().size(); f++) {
      if (kernel.factors().get(f) instanceof StationaryFactor factor) {
        for (double[] column : kernel.columnsOf(f, columns)) {
          inputs.add(new ScaledInput(factor.family(), column));
        }
      }
    }
    return inputs;
  }

  /** P, in full. */
  private static DMatrixRMaj precision(Kriging kriging) {
    double[][] rows = kriging.factor().inverse();
    for (double[] direction : kriging.trendDirections()) {
      for (int i = 0; i < rows.length; i++) {
        RowOps.addScaled(rows[i], -direction[i], direction, i + 1);
      }
    }
    DMatrixRMaj full = new DMatrixRMaj(rows.length, rows.length);
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, full.data, i * rows.length, i + 1);
    }
    CommonOps_DDRM.symmLowerToFull(full);
    return full;
  }

  /** ∂K/∂ln ℓ for one input. */
  private static DMatrixRMaj slope(KernelFamily kernel, double[] column, double[][] triangle) {
    int n = column.length;
    DMatrixRMaj slope = new DMatrixRMaj(n, n);
    double[] logSlopes = new double[n];
    for (int i = 0; i < n; i++) {
      kernel.logSlopes(column, i, column[i], logSlopes);
      for (int j = 0; j < i; j++) {
        slope.data[i * n + j] = triangle[i][j] * logSlopes[j] * (column[j] - column[i]);
      }
    }
    CommonOps_DDRM.symmLowerToFull(slope);
    return slope;
  }
}
