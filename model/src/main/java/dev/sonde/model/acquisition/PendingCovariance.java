package dev.sonde.model.acquisition;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.RowOps;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The covariance of one output's emulator error once the runs in flight are in, which does not
 * depend on their results. For the mixture it is Σ wᵢ(covᵢ + δᵢδᵢ′), where δᵢ is how far member i's
 * mean lies from the mixture's. Figures are in standard deviations of the output, carried to its
 * own scale by the delta method. See {@link ErrorTerms} for regimes and bounds.
 */
public final class PendingCovariance {

  private static final int MEMBERS_TIMES_POINTS = 2400;

  private final Emulator emulator;
  private final double unit;
  private final Optional<Pending> pending;

  private record Pending(Sites sites, Cholesky factor) {}

  /**
   * The error at a set of points.
   *
   * @param sds by process, √wᵢ times the standard deviation at each point where the process's
   *     variance ratio is 1
   * @param deviations a row per point, of √wᵢ·δᵢ
   * @param whitenedPending a row per point, of the whitened covariances with the runs in flight
   * @param means the mixture's; runs in flight are expected to leave them as they are
   * @param noises the variance that noise adds to a run
   */
  public record Sites(
      List<Projection> projections,
      double[][] sds,
      DMatrixRMaj deviations,
      DMatrixRMaj whitenedPending,
      double[] means,
      double[] variances,
      double[] noises) {
    /** A row per point here, and a column per point there. */
    public DMatrixRMaj covariances(Sites other) {
      int width = other.variances.length;
      DMatrixRMaj sum = new DMatrixRMaj(variances.length, width);
      for (int m = 0; m < projections.size(); m++) {
        double[] own = projections.get(m).covariances(other.projections.get(m)).data;
        for (int i = 0; i < variances.length; i++) {
          addRow(sum.data, own, i * width, sds[m][i], other.sds[m]);
        }
      }
      NumericBackend.algebra().addProduct(1, deviations, other.deviations, sum);
      if (whitenedPending.numCols > 0 && other.whitenedPending.numCols > 0) {
        NumericBackend.algebra().addProduct(-1, whitenedPending, other.whitenedPending, sum);
      }
      return sum;
    }

    private static void addRow(
        double[] sum, double[] own, int offset, double sd, double[] otherSds) {
      for (int j = 0; j < otherSds.length; j++) {
        sum[offset + j] += sd * otherSds[j] * own[offset + j];
      }
    }
  }

  private PendingCovariance(Emulator emulator, double unit, Optional<Pending> pending) {
    this.emulator = emulator;
    this.unit = unit;
    this.pending = pending;
  }

  /** Of at most so many members, drawn systematically by weight from {@code offset} in [0, 1). */
  public static PendingCovariance of(Emulator emulator, int most, double offset) {
    OutputScale plain =
        OutputScale.of(OutputTransform.NONE, emulator.data().subset(emulator.trusted()).values());
    return new PendingCovariance(
        emulator.thinned(affordable(emulator, most), offset),
        plain.magnitude() * plain.spread(),
        Optional.empty());
  }

  /** With many runs the members cost more, and differ less. */
  private static int affordable(Emulator emulator, int most) {
    return Math.min(most, Math.max(1, MEMBERS_TIMES_POINTS / emulator.distinct().size()));
  }

  /** The standard deviation of the output, in which errors are given. */
  public double unit() {
    return unit;
  }

  /** Given runs at these points, in place of any that were given before. */
  public PendingCovariance after(double[][] points) {
    if (points.length == 0) {
      return this;
    }
    Sites sites = at(points);
    DMatrixRMaj covariances = sites.covariances(sites);
    for (int i = 0; i < points.length; i++) {
      covariances.set(i, i, sites.variances[i] + sites.noises[i]);
    }
    double size =
        Arrays.stream(sites.variances).max().orElseThrow()
            + Arrays.stream(sites.noises).max().orElseThrow();
    return new PendingCovariance(
        emulator,
        unit,
        Optional.of(new Pending(sites, JitteredCholesky.withNoise(covariances, 1e-8 * size))));
  }

  public Sites at(double[][] points) {
    Sites now = ErrorTerms.at(emulator, unit, points);
    return pending.map(runs -> conditionedOnPending(now, runs)).orElse(now);
  }

  private static Sites conditionedOnPending(Sites now, Pending runs) {
    DMatrixRMaj whitenedPending = now.covariances(runs.sites);
    runs.factor.solveRows(whitenedPending);
    double[] variances = new double[whitenedPending.numRows];
    for (int i = 0; i < variances.length; i++) {
      double[] row = CommonOps_DDRM.extractRow(whitenedPending, i, null).data;
      variances[i] = Math.max(0, now.variances[i] - RowOps.dot(row, row, row.length));
    }
    return new Sites(
        now.projections,
        now.sds,
        now.deviations,
        whitenedPending,
        now.means,
        variances,
        now.noises);
  }
}
