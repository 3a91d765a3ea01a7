package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.linalg.SymmetricEigen;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.optimisation.DifferentialEvolution;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/**
 * The parameters at which the emulators' means fit the measurements best, by least squares.
 *
 * @param position those parameters, as probabilities under their priors
 */
record BestFit(CalibrationProblem problem, double[] position) {
  private static final int CANDIDATES = 512;

  /** Of a finite difference, in probability. */
  private static final double STEP = 0.02;

  /**
   * The parameters can explain a direction if their priors move the model along it by this many
   * noise sds.
   */
  private static final double LEAST_EFFECT = 1;

  static BestFit of(
      CalibrationProblem problem, List<EmulatedOutput> outputs, UniformRandomProvider rng) {
    Function<double[][], double[]> misfits =
        positions ->
            Arrays.stream(positions)
                .map(problem::parametersAt)
                .mapToDouble(
                    parameters ->
                        outputs.stream().mapToDouble(output -> misfit(output, parameters)).sum())
                .toArray();
    double[][] starts = Points.sobol(CANDIDATES, problem.parameterCount(), rng);
    return new BestFit(
        problem,
        new DifferentialEvolution(misfits)
            .from(
                DifferentialEvolution.fittest(starts, misfits.apply(starts)),
                Double.NEGATIVE_INFINITY,
                rng)
            .point());
  }

  /** −2 ln likelihood, with any unknown noise at its likeliest. */
  private static double misfit(EmulatedOutput output, double[] parameters) {
    double squares = squares(output, parameters);
    return output.measured().noise().isUnknown()
        ? output.data().count() * Math.log(squares)
        : squares / (1 + output.data().dropped());
  }

  private static double squares(EmulatedOutput output, double[] parameters) {
    return Vectors.square(output.residuals(parameters)) + output.data().remainder() + 1e-8;
  }

  double[] parameters() {
    return problem.parametersAt(position);
  }

  /**
   * The directions in which the parameters move the reduced measurements here. They are orthonormal
   * in units of the noise, over all outputs together.
   *
   * @return by output and direction, the weights that give a change's component along it
   */
  List<double[][]> directions(List<EmulatedOutput> outputs) {
    int count = position.length;
    double[] noises =
        outputs.stream()
            .mapToDouble(
                output ->
                    output.measured().noise().isUnknown()
                        ? Math.sqrt(
                            squares(output, parameters()) / Math.max(1, output.data().count()))
                        : 1)
            .toArray();
    List<double[][]> slopes = new ArrayList<>();
    DMatrixRMaj normal = new DMatrixRMaj(count, count);
    for (int j = 0; j < outputs.size(); j++) {
      double[][] own = new double[count][];
      for (int k = 0; k < count; k++) {
        own[k] = Vectors.times(1 / noises[j], slope(outputs.get(j), k));
        for (int other = 0; other <= k; other++) {
          normal.add(k, other, Vectors.dot(own[k], own[other]));
        }
      }
      slopes.add(own);
    }
    SymmetricEigen spectrum = SymmetricEigen.of(normal);
    int kept =
        (int)
            Arrays.stream(spectrum.values())
                .filter(
                    value ->
                        value > Math.max(LEAST_EFFECT * LEAST_EFFECT, 1e-12 * spectrum.values()[0]))
                .count();
    return IntStream.range(0, outputs.size())
        .mapToObj(
            j ->
                IntStream.range(0, kept)
                    .mapToObj(
                        q ->
                            Vectors.times(
                                1 / Math.sqrt(spectrum.values()[q]) / noises[j],
                                Vectors.plusRows(
                                    new double[outputs.get(j).data().size()],
                                    slopes.get(j),
                                    spectrum.vectors()[q])))
                    .toArray(double[][]::new))
        .toList();
  }

  /** Over one standard deviation of the prior, which in probability is 1/√12. */
  private double[] slope(EmulatedOutput output, int parameter) {
    double[] low = position.clone();
    double[] high = position.clone();
    low[parameter] = Math.max(0, low[parameter] - STEP);
    high[parameter] = Math.min(1, high[parameter] + STEP);
    return Vectors.times(
        1 / Math.sqrt(12) / (high[parameter] - low[parameter]),
        Vectors.minus(
            output.residuals(problem.parametersAt(low)),
            output.residuals(problem.parametersAt(high))));
  }
}
