package dev.sonde.goals.invert.problem;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.criteria.ExpectedConditionalDivergence;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/** Small inversions on the unit cube, whose first inputs are unobserved. */
public final class InversionCases {
  private InversionCases() {}

  /** With a given variance, so that its error is exactly Gaussian. */
  public static Emulator emulator(
      double[][] points, ToDoubleFunction<double[]> function, double variance) {
    double[] lengthScales = new double[points[0].length];
    Arrays.fill(lengthScales, 0.6);
    MixtureComponent component =
        new MixtureComponent(
            1,
            new OutputScale(OutputTransform.NONE, 1, 0, 1),
            ProductKernel.stationary(Kernels.MATERN52, lengthScales),
            new Nugget(0),
            Trend.polynomial(1, points),
            new ProcessVariance.Known(variance));
    return Emulator.of(List.of(component), Cases.runs(points, function), Parallel.SERIAL);
  }

  /** Centred on the box, with a = 2 and ν = 8. */
  public static NormalInverseWishart prior(int q, double sd) {
    double[] mean = new double[q];
    Arrays.fill(mean, 0.5);
    double[][] scale =
        range(0, q)
            .mapToObj(
                k -> range(0, k + 1).mapToDouble(l -> l == k ? (7 - q) * sd * sd : 0).toArray())
            .toArray(double[][]::new);
    return new NormalInverseWishart(mean, 2, scale, 8);
  }

  public static InversionProblem of(
      NormalInverseWishart prior, List<Observation> observations, boolean joint, double... noise) {
    return new InversionProblem(
        Cases.cube(observations.get(0).point().length),
        range(0, noise.length).mapToObj(j -> "y" + j).toList(),
        range(0, prior.dimension()).toArray(),
        prior,
        observations,
        noise,
        joint);
  }

  /** Of the first output alone, with no observed input. */
  public static List<Observation> observations(int q, double... values) {
    return range(0, values.length)
        .mapToObj(
            i -> new Observation(i + 2, new double[q], new int[] {0}, new double[] {values[i]}))
        .toList();
  }

  public static Snapshot snapshot(Emulator emulator) {
    TrainingSet data = emulator.data();
    RunResults results =
        new RunResults(
            range(0, data.size())
                .mapToObj(
                    i ->
                        new RunResults.Result(
                            i + 1, data.points()[i], new double[] {data.values()[i]}))
                .toList());
    return new Snapshot(
        results,
        List.of(EmulatorFit.of(emulator, FitMethod.NONE, List.of(), Parallel.SERIAL)),
        Optional.empty(),
        data.size());
  }

  public static InversionAnswer answer(
      InversionProblem problem, SamplingSettings sampling, Emulator emulator) {
    return (InversionAnswer)
        new InversionGoal(
                problem, sampling, new ExpectedConditionalDivergence(problem), Optional.empty())
            .finish(snapshot(emulator), Optional.empty(), new Seed(1), Parallel.SERIAL);
  }

  /** R + MSE at these points, by the batch path of the kriging. */
  public static SimpleMatrix covariance(
      Emulator emulator, double[][] points, double noise, boolean joint) {
    MixtureMember member = emulator.members().get(0);
    Projection projection = member.process().project(points);
    SimpleMatrix error =
        SimpleMatrix.wrap(projection.covariances(projection)).scale(member.processVariance());
    return (joint ? error : SimpleMatrix.diag(error.diag().getDDRM().data))
        .plus(SimpleMatrix.identity(points.length).scale(noise * noise));
  }

  /** Without the 2π. */
  public static double logLikelihood(
      Emulator emulator, double[][] points, double[] values, double noise, boolean joint) {
    SimpleMatrix covariance = covariance(emulator, points, noise, joint).divide(noise * noise);
    List<Prediction> means = emulator.predict(points);
    SimpleMatrix residuals =
        new SimpleMatrix(
            range(0, values.length)
                .mapToDouble(i -> (values[i] - means.get(i).mean()) / noise)
                .toArray());
    return -(Math.log(covariance.determinant()) + residuals.dot(covariance.solve(residuals))) / 2;
  }

  public static SimpleMatrix normal(SimpleMatrix covariance, Random random) {
    var cholesky = DecompositionFactory_DDRM.chol(true);
    assertThat(cholesky.decompose(covariance.getDDRM().copy())).isTrue();
    return SimpleMatrix.wrap(cholesky.getT(null))
        .mult(
            new SimpleMatrix(covariance.getNumRows(), 1)
                .elementOp((int i, int j, double zero) -> random.nextGaussian()));
  }

  static SimpleMatrix full(double[][] triangle) {
    return new SimpleMatrix(triangle.length, triangle.length)
        .elementOp((int i, int j, double zero) -> triangle[Math.max(i, j)][Math.min(i, j)]);
  }

  public record Truth(SimpleMatrix mean, SimpleMatrix covariance) {}

  /** From the definition: C⁻¹ is a sum of ν outer products of N(0, Λ⁻¹). */
  public static Truth draw(NormalInverseWishart conjugate, Random random) {
    SimpleMatrix inverse = full(conjugate.scale()).invert();
    SimpleMatrix precision = inverse.scale(0);
    for (int i = 0; i < conjugate.freedom(); i++) {
      SimpleMatrix z = normal(inverse, random);
      precision = precision.plus(z.mult(z.transpose()));
    }
    SimpleMatrix covariance = precision.invert();
    return new Truth(
        new SimpleMatrix(conjugate.mean())
            .plus(normal(covariance.divide(conjugate.size()), random)),
        covariance);
  }
}
