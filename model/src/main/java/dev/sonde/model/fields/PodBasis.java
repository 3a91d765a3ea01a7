package dev.sonde.model.fields;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The proper orthogonal decomposition of a field's runs, by the method of snapshots: the
 * eigenvectors of the runs' Gram matrix. It costs O(n²) for each cell, and reads them in blocks.
 */
public final class PodBasis {
  /** Each mode needs an emulator; the variance of the rest is counted as error. */
  public static final int MOST_MODES = 40;

  private static final int BLOCK = 1024;

  /** The Gram matrix is summed in this many parts, however many threads there are. */
  private static final int PARTS = 4;

  /** Eigenvalues below this share of the first are rounding. */
  private static final double RESOLUTION = 1e-13;

  final CellScale scale;

  /** A row per cell and a column per mode; the columns have length 1. */
  private final DMatrixRMaj modes;

  /** By cell, the standard deviation of what the modes leave of the runs. */
  private final double[] dropped;

  private final double[][] scores;
  private final double[] shares;

  /** {@code count} overrides the share of variance to keep. */
  PodBasis(FieldSettings settings, FieldRuns runs, Optional<Integer> count, Parallel parallel) {
    scale = new CellScale(settings, runs);
    SymmetricEigen spectrum = SymmetricEigen.of(gram(runs, parallel));
    double[] values =
        Arrays.stream(spectrum.values())
            .filter(value -> value > RESOLUTION * spectrum.values()[0])
            .toArray();
    double total = Arrays.stream(values).sum();
    int kept =
        Math.min(
            Math.min(values.length, runs.size() - 1),
            count.orElseGet(() -> enough(values, settings.varianceKept() * total)));
    shares = Arrays.stream(values, 0, kept).map(value -> value / total).toArray();
    scores = new double[kept][];
    Arrays.setAll(
        scores,
        k -> Arrays.stream(spectrum.vectors()[k]).map(u -> u * Math.sqrt(values[k])).toArray());
    modes = new DMatrixRMaj(cells(), kept);
    dropped = new double[cells()];
    if (kept > 0) {
      DMatrixRMaj weights = new DMatrixRMaj(scores);
      Arrays.setAll(weights.data, i -> weights.data[i] / values[i / runs.size()]);
      parallel.map(blocks(), b -> project(runs, b, weights, values));
    }
  }

  private static int enough(double[] values, double wanted) {
    int count = 0;
    for (double sum = 0; sum < wanted && count < Math.min(MOST_MODES, values.length); count++) {
      sum += values[count];
    }
    return count;
  }

  private DMatrixRMaj gram(FieldRuns runs, Parallel parallel) {
    int parts = runs.size() > 1000 ? 1 : PARTS;
    List<DMatrixRMaj> sums =
        parallel.map(
            parts,
            part -> {
              DMatrixRMaj sum = new DMatrixRMaj(runs.size(), runs.size());
              for (int b = part; b < blocks(); b += parts) {
                DMatrixRMaj block = block(runs, b);
                NumericBackend.algebra().addProduct(1, block, block, sum);
              }
              return sum;
            });
    sums.subList(1, parts).forEach(sum -> CommonOps_DDRM.addEquals(sums.get(0), sum));
    return sums.get(0);
  }

  /** Fills in one block's cells, and returns how many they are. */
  private int project(FieldRuns runs, int b, DMatrixRMaj weights, double[] eigenvalues) {
    DMatrixRMaj block = CommonOps_DDRM.transpose(block(runs, b), null);
    DMatrixRMaj loadings = new DMatrixRMaj(block.numRows, size());
    NumericBackend.algebra().addProduct(1, block, weights, loadings);
    System.arraycopy(loadings.data, 0, modes.data, b * BLOCK * size(), loadings.data.length);
    for (int c = 0; c < block.numRows; c++) {
      double unexplained = 0;
      for (int i = 0; i < block.numCols; i++) {
        unexplained += block.unsafe_get(c, i) * block.unsafe_get(c, i);
      }
      for (int k = 0; k < size(); k++) {
        unexplained -= eigenvalues[k] * loadings.unsafe_get(c, k) * loadings.unsafe_get(c, k);
      }
      dropped[b * BLOCK + c] = Math.sqrt(Math.max(0, unexplained) / block.numCols);
    }
    return block.numRows;
  }

  private int blocks() {
    return (cells() + BLOCK - 1) / BLOCK;
  }

  /** A row per run. */
  private DMatrixRMaj block(FieldRuns runs, int b) {
    int from = b * BLOCK;
    DMatrixRMaj block = new DMatrixRMaj(runs.size(), Math.min(BLOCK, cells() - from));
    for (int i = 0; i < block.numRows; i++) {
      double[] field = runs.values().get(i);
      for (int c = 0; c < block.numCols; c++) {
        block.unsafe_set(i, c, scale.toLatent(from + c, field[from + c]));
      }
    }
    return block;
  }

  public int cells() {
    return scale.cells();
  }

  /** The number of modes. */
  public int size() {
    return shares.length;
  }

  /** Of the transformed field's variance, by mode. */
  public double[] shares() {
    return shares.clone();
  }

  public OutputTransform transform() {
    return scale.transform;
  }

  /** The runs' coefficients of one mode. */
  double[] scores(int mode) {
    return scores[mode];
  }

  /** A further field's coefficient of each mode. */
  double[] scoresOf(double[] field) {
    double[] coefficients = new double[size()];
    for (int cell = 0; cell < cells(); cell++) {
      double z = scale.toLatent(cell, field[cell]);
      for (int k = 0; k < coefficients.length; k++) {
        coefficients[k] += z * modes.unsafe_get(cell, k);
      }
    }
    return coefficients;
  }

  double dropped(int cell) {
    return dropped[cell];
  }

  double[] loadings(int cell) {
    return Arrays.copyOfRange(modes.data, cell * size(), (cell + 1) * size());
  }

  /** Σ aₖφₖ in one cell. */
  double latent(int cell, double[] coefficients) {
    double sum = 0;
    for (int k = 0; k < coefficients.length; k++) {
      sum += coefficients[k] * modes.unsafe_get(cell, k);
    }
    return sum;
  }

  /** Σ vₖφₖ² in one cell. */
  double variance(int cell, double[] variances) {
    double sum = 0;
    for (int k = 0; k < variances.length; k++) {
      sum += variances[k] * modes.unsafe_get(cell, k) * modes.unsafe_get(cell, k);
    }
    return sum;
  }

  /** A row per cell of the range, and a column per row of the coefficients. */
  DMatrixRMaj latents(int from, int to, DMatrixRMaj coefficients) {
    DMatrixRMaj latents = new DMatrixRMaj(to - from, coefficients.numRows);
    if (size() > 0) {
      NumericBackend.algebra()
          .addProduct(1, CommonOps_DDRM.extract(modes, from, to, 0, size()), coefficients, latents);
    }
    return latents;
  }
}
