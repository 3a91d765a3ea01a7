package dev.sonde.model.probability;

import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/**
 * Joint draws of one emulator's error at some points, in units of the sd of a run there. The error
 * is drawn exactly at a few of the points, and carried to the others by its correlations.
 *
 * @param errors by point and realisation
 * @param noises by point, the sd that is left: that of a run's own noise
 */
record ErrorRealisations(DMatrixRMaj errors, double[] noises) {
  private static final int MEMBERS = 8;
  private static final int ANCHORS = 128;

  /** Of the anchors' variance; it keeps close ones apart. */
  private static final double JITTER = 1e-3;

  static ErrorRealisations of(
      Emulator emulator, double[][] points, int count, UniformRandomProvider rng) {
    PendingCovariance covariance = PendingCovariance.of(emulator, MEMBERS, 0.5);
    PendingCovariance.Sites all = covariance.at(points);
    PendingCovariance.Sites anchors =
        covariance.at(Points.pick(points, Points.farthestFirst(points, ANCHORS)));
    int rank = anchors.variances().length;
    DMatrixRMaj loadings = all.covariances(anchors);
    JitteredCholesky.withNoise(
            anchors.covariances(anchors),
            Vectors.plus(anchors.noises(), JITTER, anchors.variances()))
        .solveRows(loadings);
    double[] noises = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      double[] row = Arrays.copyOfRange(loadings.data, i * rank, (i + 1) * rank);
      double length = Math.sqrt(Vectors.square(row));
      double share = all.variances()[i] / (all.variances()[i] + all.noises()[i]);
      boolean known = length > 0 && share > 0 && Double.isFinite(length);
      // What the anchors do not explain would average out, so it is given their correlations too.
      for (int a = 0; a < rank; a++) {
        loadings.data[i * rank + a] = known ? row[a] * Math.sqrt(share) / length : 0;
      }
      noises[i] = known ? Math.sqrt(Math.max(1e-12, 1 - share)) : 1;
    }
    DMatrixRMaj errors = new DMatrixRMaj(points.length, count);
    NumericBackend.algebra()
        .addProduct(
            1, loadings, DMatrixRMaj.wrap(count, rank, Vectors.normal(count * rank, rng)), errors);
    return new ErrorRealisations(errors, noises);
  }
}
