package dev.sonde.model.linalg;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Arithmetic on short vectors. Each result is a new array. */
public final class Vectors {
  private Vectors() {}

  /** x + a·y. */
  public static double[] plus(double[] x, double a, double[] y) {
    double[] sum = x.clone();
    RowOps.addScaled(sum, a, y, sum.length);
    return sum;
  }

  public static double[] minus(double[] x, double[] y) {
    return plus(x, -1, y);
  }

  public static double[] times(double a, double[] x) {
    return plus(new double[x.length], a, x);
  }

  public static double dot(double[] x, double[] y) {
    return RowOps.dot(x, y, x.length);
  }

  public static double square(double[] x) {
    return dot(x, x);
  }

  /** The elements of x, then those of y. */
  public static double[] join(double[] x, double... y) {
    double[] both = Arrays.copyOf(x, x.length + y.length);
    System.arraycopy(y, 0, both, x.length, y.length);
    return both;
  }

  /** Ax. */
  public static double[] apply(double[][] a, double[] x) {
    double[] image = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      image[j] = dot(a[j], x);
    }
    return image;
  }

  /** x + Aᵀy. */
  public static double[] plusRows(double[] x, double[][] a, double[] y) {
    double[] sum = x.clone();
    for (int j = 0; j < a.length; j++) {
      RowOps.addScaled(sum, y[j], a[j], sum.length);
    }
    return sum;
  }

  /** Independent standard normal draws. */
  public static double[] normal(int count, UniformRandomProvider rng) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(rng);
    double[] x = new double[count];
    for (int k = 0; k < count; k++) {
      x[k] = normal.sample();
    }
    return x;
  }

  /** The values at these indices. */
  public static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }
}
