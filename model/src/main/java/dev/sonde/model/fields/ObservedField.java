package dev.sonde.model.fields;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.RowOps;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An observed map in the terms of a field's modes Φ, after Salter et al. (2019). With W the cells'
 * error variances, its coefficients are the weighted least-squares ones, of covariance (ΦᵀW⁻¹Φ)⁻¹.
 *
 * @param covariance the lower triangle, with the discrepancy
 * @param remainder the root mean square of what the modes leave of the map, in each cell's own sd
 *     and discrepancy
 * @param freedom the cells that are observed, less the modes
 */
public record ObservedField(
    double[] coefficients, double[][] covariance, double remainder, int freedom) {
  /** A mode that no observed cell sees gets this share of the precision of the best seen one. */
  private static final double RIDGE = 1e-10;

  /**
   * The cells' errors of {@code sd} are independent. The discrepancy is a pattern of that root mean
   * square, shared equally among the modes.
   */
  public static ObservedField of(
      FieldEmulator emulator, double[] map, double sd, double discrepancy) {
    PodBasis basis = emulator.basis();
    int modes = basis.size();
    int[] cells =
        IntStream.range(0, map.length)
            .filter(cell -> Double.isFinite(map[cell]) && !basis.scale.isMasked(cell))
            .toArray();
    double tolerance = Math.hypot(sd, discrepancy);
    DMatrixRMaj precision = new DMatrixRMaj(modes, modes);
    double[] pull = new double[modes];
    double pattern = 0;
    for (int cell : cells) {
      double unit = basis.scale.latentSd(cell, map[cell], tolerance) / tolerance;
      if (unit > 0) {
        double variance =
            Math.pow(unit * Math.max(sd, 1e-3 * tolerance), 2)
                + Math.pow(emulator.dropped(cell), 2);
        double[] loadings = basis.loadings(cell);
        for (int k = 0; k < modes; k++) {
          for (int l = 0; l <= k; l++) {
            precision.data[k * modes + l] += loadings[k] * loadings[l] / variance;
          }
        }
        RowOps.addScaled(
            pull,
            basis.scale.toLatent(cell, basis.scale.nearestAdmitted(map[cell])) / variance,
            loadings,
            modes);
        pattern += Math.pow(unit * discrepancy, 2) / modes;
      }
    }
    double[] coefficients = pull;
    double[][] covariance = new double[0][];
    if (modes > 0) {
      Cholesky factor =
          JitteredCholesky.withNoise(
              precision, Math.max(RIDGE * CommonOps_DDRM.elementMax(precision), 1e-100));
      coefficients = factor.solve(pull);
      covariance = factor.inverse();
      for (int k = 0; k < modes; k++) {
        covariance[k][k] += pattern;
      }
    }
    double squares = 0;
    for (int cell : cells) {
      double z = basis.latent(cell, coefficients);
      double dropped = basis.scale.statistic(CellStatistic.SD, cell, z, emulator.dropped(cell));
      squares +=
          Math.pow(
              (map[cell] - basis.scale.fromLatent(cell, z)) / Math.hypot(tolerance, dropped), 2);
    }
    int freedom = Math.max(1, cells.length - modes);
    return new ObservedField(coefficients, covariance, Math.sqrt(squares / freedom), freedom);
  }
}
