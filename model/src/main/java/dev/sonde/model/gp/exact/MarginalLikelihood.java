package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The log-likelihood of a kernel and a noise model, up to a term in the numbers of runs and trend
 * functions alone:
 *
 * <ul>
 *   <li>σ² known: −½ ln |K| − S / 2σ²
 *   <li>profiled: −½ ln |K| − (n/2) ln S
 *   <li>integrated: −½ ln |K| − ½ ln |FᵀK⁻¹F| − ((n − p)/2) ln S
 * </ul>
 */
public final class MarginalLikelihood {

  /** Keeps ln S finite where the trend alone fits the values, whose spread is about 1. */
  private static final double LEAST_SQUARES = 1e-24;

  private final Kriging kriging;
  private final NoiseModel noise;
  private final ProcessVariance variance;
  private final Observations seen;
  private final double[][] columns;
  private final double[][] triangle;

  private MarginalLikelihood(
      Kriging kriging,
      NoiseModel noise,
      ProcessVariance variance,
      Observations seen,
      double[][] columns,
      double[][] triangle) {
    this.kriging = kriging;
    this.noise = noise;
    this.variance = variance;
    this.seen = seen;
    this.columns = columns;
    this.triangle = triangle;
  }

  /** Empty where K cannot be factorised. */
  public static Optional<MarginalLikelihood> of(
      ProductKernel kernel,
      NoiseModel noise,
      Trend trend,
      ProcessVariance variance,
      Observations seen) {
    double[][] columns = kernel.columns(seen.points());
    double[][] triangle = kernel.triangle(columns);
    return Kriging.withoutJitter(kernel, noise, trend, seen, columns, triangle)
        .map(kriging -> new MarginalLikelihood(kriging, noise, variance, seen, columns, triangle));
  }

  /** With σ² known to be this. */
  public MarginalLikelihood at(double processVariance) {
    return new MarginalLikelihood(
        kriging, noise, new ProcessVariance.Known(processVariance), seen, columns, triangle);
  }

  public double value() {
    double logDeterminant = kriging.factor().logDeterminant() + kriging.runNoise().logDeterminant();
    if (variance instanceof ProcessVariance.Known known) {
      return -0.5 * (logDeterminant + squares() / known.value());
    }
    return -0.5
        * (logDeterminant
            + (integrated() ? kriging.trendLogDeterminant() : 0)
            + exponent() * Math.log(squares()));
  }

  /**
   * The derivatives by the coordinates of the kernel's hyper-parameters, then the noise model's: dℓ
   * = ½ Σᵢⱼ Wᵢⱼ dKᵢⱼ, where W = aaᵀ/σ̂² − P and a = Py (K⁻¹ stands for P unless integrated).
   */
  public double[] gradient() {
    double[][] sensitivity = sensitivity();
    double[] byNoise = new double[seen.size()];
    Arrays.setAll(
        byNoise,
        i -> 0.5 * seen.noiseFactors()[i] * (sensitivity[i][i] / seen.counts()[i] + ofRepeats(i)));
    return Vectors.join(
        kriging.kernel().hyperparameterGradient(seen.points(), columns, triangle, sensitivity),
        noise.hyperparameterGradient(seen.points(), byNoise));
  }

  /** Twice the derivative, by the noise λ at one point, of the terms that its repeats add. */
  private double ofRepeats(int point) {
    double lambda = kriging.runNoise().ofRuns()[point];
    int repeats = seen.counts()[point] - 1;
    return repeats > 0 && lambda > 0
        ? (precision() * seen.squares()[point] / lambda - repeats) / lambda
        : 0;
  }

  /** 1 / σ̂². */
  private double precision() {
    return variance instanceof ProcessVariance.Known known
        ? 1 / known.value()
        : exponent() / squares();
  }

  /**
   * ½ ln |I|, where I is the Fisher information on ln σ² and the log length scales once the trend
   * is integrated out: the reference prior (Paulo, 2005). With Wₖ = (∂K/∂ln ℓₖ)P, its elements are
   * n − p, tr Wₖ and tr WₖWₗ. Costs a matrix product per input.
   */
  public double logReferencePrior() {
    return ReferencePrior.logDensity(kriging, columns, triangle);
  }

  /** The lower triangle of W. */
  private double[][] sensitivity() {
    double[][] rows = kriging.factor().inverse();
    double[] a = kriging.weights();
    double[][] directions = integrated() ? kriging.trendDirections() : new double[0][];
    double precision = precision();
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double scale = precision * a[i];
      for (int j = 0; j <= i; j++) {
        row[j] = scale * a[j] - row[j];
      }
      for (double[] direction : directions) {
        RowOps.addScaled(row, direction[i], direction, i + 1);
      }
    }
    return rows;
  }

  private boolean integrated() {
    return variance instanceof ProcessVariance.Integrated;
  }

  private int exponent() {
    return kriging.runs() - (integrated() ? kriging.trend().size() : 0);
  }

  /** S. */
  public double squares() {
    return kriging.residualSquares() + LEAST_SQUARES;
  }
}
