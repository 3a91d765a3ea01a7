package dev.sonde.model.inversion;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulation.Component;
import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.Member;
import dev.sonde.model.emulation.Method;
import dev.sonde.model.emulation.OutputScale;
import dev.sonde.model.emulation.Prediction;
import dev.sonde.model.emulation.Results;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.emulation.Transform;
import dev.sonde.model.goals.Invert;
import dev.sonde.model.kriging.Correlation;
import dev.sonde.model.kriging.Kernels;
import dev.sonde.model.kriging.ProcessVariance;
import dev.sonde.model.kriging.Projection;
import dev.sonde.model.kriging.Trend;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/** Small inversions on the unit cube, whose first inputs are unobserved. */
final class Problems {
  private Problems() {}

  /** With a given variance, so that its error is exactly Gaussian. */
  static Emulator emulator(
      double[][] points, ToDoubleFunction<double[]> function, double variance) {
    double[] lengthScales = new double[points[0].length];
    Arrays.fill(lengthScales, 0.6);
    Component component =
        new Component(
            1,
            new OutputScale(Transform.NONE, 1, 0, 1),
            Correlation.unwarped(Kernels.MATERN52, lengthScales, 0),
            Trend.polynomial(1, points),
            new ProcessVariance.Known(variance));
    return Emulator.of(List.of(component), Cases.runs(points, function), Parallel.SERIAL);
  }

  /** Centred on the box, with a = 2 and ν = 8. */
  static NormalInverseWishart prior(int q, double sd) {
    double[] mean = new double[q];
    Arrays.fill(mean, 0.5);
    double[][] scale =
        range(0, q)
            .mapToObj(
                k -> range(0, k + 1).mapToDouble(l -> l == k ? (7 - q) * sd * sd : 0).toArray())
            .toArray(double[][]::new);
    return new NormalInverseWishart(mean, 2, scale, 8);
  }

  static Inversion of(
      NormalInverseWishart prior, List<Observation> observations, boolean joint, double... noise) {
    return new Inversion(
        Cases.cube(observations.get(0).point().length),
        range(0, noise.length).mapToObj(j -> "y" + j).toList(),
        range(0, prior.dimension()).toArray(),
        prior,
        observations,
        noise,
        joint);
  }

  /** Of the first output alone, with no observed input. */
  static List<Observation> observations(int q, double... values) {
    return range(0, values.length)
        .mapToObj(
            i -> new Observation(i + 2, new double[q], new int[] {0}, new double[] {values[i]}))
        .toList();
  }

  static Snapshot snapshot(Emulator emulator) {
    TrainingSet data = emulator.data();
    Results results =
        new Results(
            range(0, data.size())
                .mapToObj(
                    i ->
                        new Results.Result(
                            i + 1, data.points()[i], new double[] {data.values()[i]}))
                .toList());
    return new Snapshot(
        results,
        List.of(Fit.of(emulator, Method.NONE, List.of(), Parallel.SERIAL)),
        Optional.empty(),
        data.size());
  }

  static InversionAnswer answer(Inversion problem, Sampling sampling, Emulator emulator) {
    return (InversionAnswer)
        new Invert(problem, sampling, new Ecd(problem), Optional.empty())
            .finish(snapshot(emulator), Optional.empty(), new Seed(1), Parallel.SERIAL);
  }

  /** R + MSE at these points, by the batch path of the kriging. */
  static SimpleMatrix covariance(
      Emulator emulator, double[][] points, double noise, boolean joint) {
    Member member = emulator.members().get(0);
    Projection projection = member.kriging().project(points);
    SimpleMatrix error =
        SimpleMatrix.wrap(projection.covariances(projection)).scale(member.processVariance());
    return (joint ? error : SimpleMatrix.diag(error.diag().getDDRM().data))
        .plus(SimpleMatrix.identity(points.length).scale(noise * noise));
  }

  /** Without the 2π. */
  static double logLikelihood(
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

  static SimpleMatrix normal(SimpleMatrix covariance, Random random) {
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

  record Truth(SimpleMatrix mean, SimpleMatrix covariance) {}

  /** From the definition: C⁻¹ is a sum of ν outer products of N(0, Λ⁻¹). */
  static Truth draw(NormalInverseWishart belief, Random random) {
    SimpleMatrix inverse = full(belief.scale()).invert();
    SimpleMatrix precision = inverse.scale(0);
    for (int i = 0; i < belief.freedom(); i++) {
      SimpleMatrix z = normal(inverse, random);
      precision = precision.plus(z.mult(z.transpose()));
    }
    SimpleMatrix covariance = precision.invert();
    return new Truth(
        new SimpleMatrix(belief.mean()).plus(normal(covariance.divide(belief.size()), random)),
        covariance);
  }
}
