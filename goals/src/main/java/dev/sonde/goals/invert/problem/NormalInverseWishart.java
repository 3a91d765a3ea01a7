package dev.sonde.goals.invert.problem;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * The conjugate law of the mean m and covariance C of a normal law: m | C ~ N(mean, C / size) and C
 * ~ IW(scale, freedom).
 *
 * @param scale the lower triangle of Λ
 */
public record NormalInverseWishart(double[] mean, double size, double[][] scale, double freedom) {
  int dimension() {
    return mean.length;
  }

  public NormalInverseWishart with(double[] x) {
    return with(x, 1);
  }

  /** Having also seen x this many times; −1 takes it out again. */
  public NormalInverseWishart with(double[] x, double count) {
    double[] gap = Vectors.minus(x, mean);
    double grown = size + count;
    double[][] scatter = new double[gap.length][];
    for (int k = 0; k < gap.length; k++) {
      scatter[k] = Vectors.plus(scale[k], size * count / grown * gap[k], gap);
    }
    return new NormalInverseWishart(
        Vectors.plus(mean, count / grown, gap), grown, scatter, freedom + count);
  }

  public NormalInverseWishart withAll(double[][] points, double countOfEach) {
    NormalInverseWishart conjugate = this;
    for (double[] x : points) {
      conjugate = conjugate.with(x, countOfEach);
    }
    return conjugate;
  }

  /** The location and scale of the Student-t law of one more x. */
  public MultivariateNormal predictive() {
    return new MultivariateNormal(mean, factor((size + 1) / (size * predictiveFreedom())));
  }

  public double predictiveFreedom() {
    return freedom - dimension() + 1;
  }

  /** The log of that law's density, up to a constant, where its whitened x has this square. */
  public double logPredictive(double square) {
    return -(freedom + 1) / 2 * Math.log(1 + square / predictiveFreedom());
  }

  /** The log density of the points that it has seen, up to a constant of their number. */
  public double logEvidence() {
    return -freedom / 2 * factor(1).logDeterminant();
  }

  /** By Bartlett's decomposition: with AAᵀ ~ W(I, ν) and Λ = LLᵀ, C = MMᵀ for M = LA⁻ᵀ. */
  public MultivariateNormal draw(UniformRandomProvider rng) {
    int q = dimension();
    Cholesky bartlett = Cholesky.of(new double[0][]).orElseThrow();
    for (int k = 0; k < q; k++) {
      double chiSquared =
          AhrensDieterMarsagliaTsangGammaSampler.of(rng, (freedom - k) / 2, 2).sample();
      bartlett = bartlett.withRow(Vectors.normal(k, rng), Math.sqrt(chiSquared));
    }
    Cholesky root = factor(1);
    double[][] m = new double[q][];
    double[][] covariance = new double[q][];
    for (int k = 0; k < q; k++) {
      m[k] = bartlett.solveLower(root.row(k));
      covariance[k] = Vectors.apply(Arrays.copyOf(m, k + 1), m[k]);
    }
    return new MultivariateNormal(
        Vectors.plus(mean, 1 / Math.sqrt(size), Vectors.apply(m, Vectors.normal(q, rng))),
        positive(covariance));
  }

  /**
   * KL(this ‖ other), for laws of the same size a and freedom ν: ν/2 · (ln |Λ|/|Λ₀| + tr Λ₀Λ⁻¹ − q
   * + a(μ − μ₀)ᵀΛ⁻¹(μ − μ₀)).
   */
  public double divergenceFrom(NormalInverseWishart other) {
    Cholesky own = factor(1);
    Cholesky theirs = other.factor(1);
    double trace = 0;
    for (int k = 0; k < dimension(); k++) {
      double[] axis = new double[dimension()];
      axis[k] = 1;
      trace += Vectors.square(own.solveLower(theirs.times(axis))) - 1;
    }
    double shift = size * Vectors.square(own.solveLower(Vectors.minus(mean, other.mean)));
    return freedom / 2 * (own.logDeterminant() - theirs.logDeterminant() + trace + shift);
  }

  private Cholesky factor(double multiple) {
    double[][] triangle = new double[dimension()][];
    for (int k = 0; k < triangle.length; k++) {
      triangle[k] = Vectors.times(multiple, scale[k]);
    }
    return positive(triangle);
  }

  /** Rounding can spoil a matrix that is positive by construction. The triangle may be changed. */
  static Cholesky positive(double[][] triangle) {
    double[] variances = new double[triangle.length];
    Arrays.setAll(variances, k -> triangle[k][k]);
    return JitteredCholesky.of(
            triangle,
            (k, jitter) -> Math.max(variances[k] * (1 + jitter), jitter * jitter),
            1e-14,
            1,
            0)
        .factor();
  }
}
