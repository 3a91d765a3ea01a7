package dev.sonde.model.inversion;

import dev.sonde.model.linalg.Lanes;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Arithmetic on the short vectors of one observation. Each result is a new array. */
final class Vectors {
  private Vectors() {}

  /** x + a·y. */
  static double[] plus(double[] x, double a, double[] y) {
    double[] sum = x.clone();
    Lanes.addScaled(sum, a, y, sum.length);
    return sum;
  }

  static double[] minus(double[] x, double[] y) {
    return plus(x, -1, y);
  }

  static double[] times(double a, double[] x) {
    return plus(new double[x.length], a, x);
  }

  static double dot(double[] x, double[] y) {
    return Lanes.dot(x, y, x.length);
  }

  static double square(double[] x) {
    return dot(x, x);
  }

  /** Ax. */
  static double[] apply(double[][] a, double[] x) {
    double[] image = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      image[j] = dot(a[j], x);
    }
    return image;
  }

  /** x + Aᵀy. */
  static double[] plusRows(double[] x, double[][] a, double[] y) {
    double[] sum = x.clone();
    for (int j = 0; j < a.length; j++) {
      Lanes.addScaled(sum, y[j], a[j], sum.length);
    }
    return sum;
  }

  /** Whether x is in the unit cube, widened by this margin. False for NaN. */
  static boolean inBox(double[] x, double margin) {
    for (double coordinate : x) {
      if (!(coordinate >= -margin && coordinate <= 1 + margin)) {
        return false;
      }
    }
    return true;
  }

  static double[] normal(int count, UniformRandomProvider rng) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(rng);
    double[] x = new double[count];
    for (int k = 0; k < count; k++) {
      x[k] = normal.sample();
    }
    return x;
  }
}
