package dev.sonde.model.acquisition;

import dev.sonde.model.space.Points;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The part of the unit cube that is nearer to {@code centre} than to any other of the runs. */
record VoronoiCell(double[] centre, double[][] runs) {
  /** A cell narrower than this is all but one point. */
  private static final double NARROWEST = 1e-4;

  boolean contains(double[] point) {
    return Math.sqrt(Points.squaredDistance(point, centre)) <= Points.gap(point, runs);
  }

  boolean hasRoom() {
    return Arrays.stream(runs)
        .mapToDouble(run -> Points.squaredDistance(run, centre))
        .noneMatch(squared -> squared > 0 && squared < NARROWEST * NARROWEST);
  }

  /**
   * By hit-and-run, which costs the same however small the cell is. The points are the far ends of
   * its chords, moved in slightly: the variance is largest away from the centre.
   */
  double[][] sample(int count, UniformRandomProvider rng) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(rng);
    // Off the cube's faces first: from a corner almost every line leaves at once.
    double[] inward = Arrays.stream(centre).map(u -> 0.5 - u).toArray();
    double[] here = along(centre, inward, 0.5 * Math.min(1, reach(centre, inward)));
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] direction = normal.samples(centre.length).toArray();
      double ahead = reach(here, direction);
      double behind = reach(here, Arrays.stream(direction).map(x -> -x).toArray());
      points[i] = along(here, direction, 0.999 * ahead);
      here = along(here, direction, rng.nextDouble() * (ahead + behind) - behind);
    }
    return points;
  }

  /** The largest t for which from + t·direction is in the cell. */
  private double reach(double[] from, double[] direction) {
    double reach = Double.MAX_VALUE;
    for (int k = 0; k < from.length; k++) {
      if (direction[k] != 0) {
        reach = Math.min(reach, ((direction[k] > 0 ? 1 : 0) - from[k]) / direction[k]);
      }
    }
    for (double[] run : runs) { // The bisector: (run − centre)·(x − midpoint) ≤ 0.
      double speed = 0;
      double room = 0;
      for (int k = 0; k < from.length; k++) {
        double normal = run[k] - centre[k];
        speed += normal * direction[k];
        room += normal * ((run[k] + centre[k]) / 2 - from[k]);
      }
      if (speed > 0) {
        reach = Math.min(reach, room / speed);
      }
    }
    return Math.max(0, reach);
  }

  private static double[] along(double[] from, double[] direction, double t) {
    double[] point = new double[from.length];
    Arrays.setAll(point, k -> Math.max(0, Math.min(1, from[k] + t * direction[k])));
    return point;
  }
}
