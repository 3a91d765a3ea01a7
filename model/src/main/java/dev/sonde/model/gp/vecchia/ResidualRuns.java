package dev.sonde.model.gp.vecchia;

import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.exact.KrigingMean;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.space.KdTree;
import dev.sonde.model.space.NearestPoints;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a {@link Vecchia} process, as residuals from the exact kriging mean of a sample of
 * them, the anchors; and a search for those nearest a point. Immutable.
 */
final class ResidualRuns {
  private static final int MOST_ANCHORS = 3_000;

  /** {@code variance} is that of the residual's noise. */
  record Residual(double[] point, double[] coordinates, double residual, double variance) {}

  /** What does not change as runs are added. A residual is worked out when it is first needed. */
  private record Indexed(
      ProductKernel kernel,
      NoiseModel noise,
      Observations seen,
      KrigingMean anchorMean,
      double squaresPerRun,
      int trendSize,
      int runs,
      int[] checked,
      KdTree tree,
      AtomicReferenceArray<@Nullable Residual> residuals) {}

  private final Indexed indexed;

  /** Those that came after the tree was built; a refit takes them in. */
  private final Residual[] added;

  private ResidualRuns(Indexed indexed, Residual[] added) {
    this.indexed = indexed;
    this.added = added;
  }

  static ResidualRuns of(ProductKernel kernel, NoiseModel noise, Trend trend, Observations seen) {
    int[] order = Points.scrambled(seen.points());
    int others = order.length - Math.min(Vecchia.CHECKED, order.length / 3);
    Kriging anchors =
        Kriging.of(
            kernel,
            noise,
            trend,
            seen.subset(Arrays.copyOf(order, Math.min(MOST_ANCHORS, others))));
    return new ResidualRuns(
        new Indexed(
            kernel,
            noise,
            seen,
            anchors.mean(),
            anchors.residualSquares() / Math.max(1, anchors.runs() - trend.size()),
            trend.size(),
            Arrays.stream(seen.counts()).sum(),
            Arrays.copyOfRange(order, others, order.length),
            new KdTree(
                Arrays.stream(seen.points()).map(kernel::coordinates).toArray(double[][]::new)),
            new AtomicReferenceArray<>(seen.size())),
        new Residual[0]);
  }

  ResidualRuns with(double[] point, double value) {
    Residual[] grown = Arrays.copyOf(added, added.length + 1);
    grown[added.length] = residual(point, value, noise().varianceAt(point));
    return new ResidualRuns(indexed, grown);
  }

  private Residual residual(double[] point, double value, double variance) {
    return new Residual(
        point, kernel().coordinates(point), value - indexed.anchorMean.at(point), variance);
  }

  Residual get(int index) {
    Observations seen = indexed.seen;
    if (index >= seen.size()) {
      return added[index - seen.size()];
    }
    Residual known = indexed.residuals.get(index);
    if (known == null) {
      double[] point = seen.points()[index];
      known =
          residual(
              point,
              seen.values()[index],
              noise().varianceAt(point) * seen.noiseFactors()[index] / seen.counts()[index]
                  + seen.extraVariances()[index]);
      indexed.residuals.set(index, known);
    }
    return known;
  }

  /** The indices of at most so many runs, the nearest first. */
  int[] nearest(double[] coordinates, int count) {
    NearestPoints nearest = new NearestPoints(count);
    indexed.tree.search(coordinates, nearest);
    for (int j = 0; j < added.length; j++) {
      nearest.offer(
          indexed.seen.size() + j, Points.squaredDistance(coordinates, added[j].coordinates));
    }
    return nearest.drain();
  }

  /**
   * The residuals of these runs, kriged by themselves. Its own noise is only the jitter that it
   * needed.
   */
  Kriging kriged(int[] indices) {
    double[][] points = new double[indices.length][];
    double[] residuals = new double[indices.length];
    double[] variances = new double[indices.length];
    for (int j = 0; j < indices.length; j++) {
      Residual own = get(indices[j]);
      points[j] = own.point;
      residuals[j] = own.residual;
      variances[j] = own.variance;
    }
    return Kriging.of(
        kernel(),
        new Nugget(0),
        Trend.CONSTANT,
        Observations.uncertain(points, residuals, variances));
  }

  ProductKernel kernel() {
    return indexed.kernel;
  }

  NoiseModel noise() {
    return indexed.noise;
  }

  KrigingMean anchorMean() {
    return indexed.anchorMean;
  }

  /** The indices of a sample that holds no anchor. */
  int[] checked() {
    return indexed.checked;
  }

  int size() {
    return indexed.seen.size() + added.length;
  }

  int runs() {
    return indexed.runs + added.length;
  }

  int trendSize() {
    return indexed.trendSize;
  }

  /** As the anchors estimate it. */
  double residualSquares() {
    return indexed.squaresPerRun * (runs() - trendSize());
  }
}
