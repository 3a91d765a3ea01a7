package dev.sonde.model.gp.vecchia;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.KrigingMean;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scaled Vecchia process (Katzfuss, Guinness and Lawrence, 2022): each point is conditioned on
 * its nearest runs alone, by distance in length scales. A point costs O(m³) for m neighbours, and a
 * new run next to nothing. Immutable.
 *
 * <p>Neighbours alone would lose the broad shape that exact kriging finds, so what they krige are
 * {@link ResidualRuns residuals} from an exact mean. The variance comes from the neighbours alone:
 * see {@link Tuning}.
 *
 * <p>{@link #project} and {@link #pointwise} serve searches and samplers, so they use at most
 * {@link #FEW} neighbours. Their covariances are those of {@link VecchiaSite}.
 */
public final class Vecchia implements GaussianProcess {
  public static final int FEW = 32;

  /** Leave-one-out covers the last so many points in their {@link Points#scrambled} order. */
  public static final int CHECKED = 1_000;

  /**
   * What a fit chooses beside the hyper-parameters.
   *
   * @param exponent the power that the neighbours' variance ratio is raised to. The exact mean
   *     makes the error smaller than that among the runs, and a power allows for it without
   *     narrowing the intervals far from them
   */
  public record Tuning(
      @JsonProperty("neighbours") int neighbours, @JsonProperty("exponent") double exponent) {
    /** For a process that has not been fitted to so many runs. */
    public static final Tuning UNTRIED = new Tuning(FEW, 1);

    Tuning quick() {
      return new Tuning(Math.min(FEW, neighbours), exponent);
    }

    double variance(double local) {
      return local < 1 ? Math.pow(local, exponent) : local;
    }

    double varianceSlope(double local) {
      return local < 1 ? exponent * Math.pow(local, exponent - 1) : 1;
    }
  }

  private final ResidualRuns runs;
  private final Tuning tuning;

  private Vecchia(ResidualRuns runs, Tuning tuning) {
    this.runs = runs;
    this.tuning = tuning;
  }

  public static Vecchia of(
      ProductKernel kernel, NoiseModel noise, Trend trend, Observations seen, Tuning tuning) {
    return new Vecchia(ResidualRuns.of(kernel, noise, trend, seen), tuning);
  }

  /**
   * What another program needs to predict as it does. The variances are those of the residuals'
   * noise.
   */
  public record Parts(
      KrigingMean mean, double[][] points, double[] residuals, double[] variances, Tuning tuning) {}

  public Parts parts() {
    List<ResidualRuns.Residual> all = IntStream.range(0, size()).mapToObj(runs::get).toList();
    return new Parts(
        runs.anchorMean(),
        all.stream().map(ResidualRuns.Residual::point).toArray(double[][]::new),
        all.stream().mapToDouble(ResidualRuns.Residual::residual).toArray(),
        all.stream().mapToDouble(ResidualRuns.Residual::variance).toArray(),
        tuning);
  }

  public Vecchia with(Tuning other) {
    return new Vecchia(runs, other);
  }

  @Override
  public Marginals marginals(double[][] points) {
    return VecchiaProjection.marginals(sites(points, tuning));
  }

  @Override
  public Projection project(double[][] points) {
    VecchiaSite[] sites = sites(points, tuning.quick());
    return new VecchiaProjection(sites, VecchiaProjection.marginals(sites));
  }

  private VecchiaSite[] sites(double[][] points, Tuning used) {
    return Arrays.stream(points)
        .map(point -> VecchiaSite.of(runs, point, used))
        .toArray(VecchiaSite[]::new);
  }

  @Override
  public PointwiseProcess pointwise() {
    return new PointwiseVecchia(runs, tuning.quick());
  }

  @Override
  public Vecchia condition(double[] point, double value) {
    return new Vecchia(runs.with(point, value), tuning);
  }

  /** NaN but for a sample of {@link #CHECKED} points, which the exact mean has not seen either. */
  @Override
  public LeaveOneOut leaveOneOut() {
    LeaveOneOut left = new LeaveOneOut(new double[size()], new double[size()]);
    Arrays.fill(left.means(), Double.NaN);
    Arrays.fill(left.variances(), Double.NaN);
    for (int i : runs.checked()) {
      ResidualRuns.Residual own = runs.get(i);
      int[] others =
          Arrays.stream(runs.nearest(own.coordinates(), tuning.neighbours + 1))
              .filter(j -> j != i)
              .limit(tuning.neighbours)
              .toArray();
      VecchiaSite site = VecchiaSite.of(runs, own.point(), own.coordinates(), others, tuning);
      left.means()[i] = site.mean();
      left.variances()[i] = site.variance() + site.noise();
    }
    return left;
  }

  @Override
  public double noiseVariance(double[] point) {
    return runs.noise().varianceAt(point);
  }

  @Override
  public int size() {
    return runs.size();
  }

  @Override
  public int runs() {
    return runs.runs();
  }

  @Override
  public int trendSize() {
    return runs.trendSize();
  }

  @Override
  public double residualSquares() {
    return runs.residualSquares();
  }
}
